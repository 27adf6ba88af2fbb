include(GNUInstallDirs)

# The program writes its own schema, man page and completion.
set(generated ${PROJECT_BINARY_DIR}/generated)
add_custom_command(
  OUTPUT ${generated}/protocol.schema.json ${generated}/limen.1 ${generated}/limen
  COMMAND ${CMAKE_COMMAND} -E make_directory ${generated}
  COMMAND limen describe schema > ${generated}/protocol.schema.json
  COMMAND limen describe man > ${generated}/limen.1
  COMMAND limen describe bash > ${generated}/limen
  DEPENDS limen)
add_custom_target(documents ALL DEPENDS ${generated}/limen.1)

install(TARGETS limen)
install(DIRECTORY protocols/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/limen)
install(FILES ${generated}/protocol.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/limen)
install(FILES ${generated}/limen.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/limen DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# engine/fonts.cpp looks here first, relative to the program.
find_file(LIMEN_FONT DejaVuSans.ttf PATHS /usr/share/fonts PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-fonts TTF)
find_file(LIMEN_FONT_LICENCE NAMES copyright LICENSE PATHS /usr/share/doc/fonts-dejavu-core /usr/share/licenses/ttf-dejavu NO_DEFAULT_PATH)
if(LIMEN_FONT AND LIMEN_FONT_LICENCE)
  file(REAL_PATH ${LIMEN_FONT} font)
  install(FILES ${font} ${LIMEN_FONT_LICENCE} DESTINATION share/limen/fonts)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The limen maintainers")
set(CPACK_PACKAGE_DESCRIPTION "limen shows the stimuli of a JSON protocol on a calibrated display, runs threshold\nprocedures and picture-quality ratings, logs every answer, and analyses the logs.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is run or loaded, and so not found among the linked libraries.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot, libegl1, libgl1-mesa-dri, fonts-dejavu-core")
foreach(library libavformat libavcodec libavfilter libavutil libswscale)
  string(REGEX MATCH "^[0-9]+" major "${FFMPEG_${library}_VERSION}")
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", ${library}${major}")
endforeach()
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "argyll, fonts-noto-core, fonts-noto-cjk")
include(CPack)
