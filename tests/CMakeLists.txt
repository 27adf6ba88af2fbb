find_package(GTest ${minimum_gtest} REQUIRED)
include(GoogleTest)

set(LIMEN_TEST_DATA ${PROJECT_SOURCE_DIR}/../shared/data CACHE PATH "Third-party data. Tests that need it skip where it is absent.")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/fuzz/|/emulated_glx_times")
add_executable(limen_tests ${sources})
target_link_libraries(limen_tests PRIVATE limen_console PkgConfig::SDL GTest::gmock_main)
add_library(emulated_glx_times MODULE support/emulated_glx_times.cpp)
add_dependencies(limen_tests limen emulated_glx_times)
# Optimising the tests themselves would double the time of a build, and gain nothing.
target_compile_options(limen_tests PRIVATE -O0)
# The tests look rows up by temporary keys, and GCC wrongly takes the row that is found for a reference into the key.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13 AND NOT LIMEN_LINT)
  target_compile_options(limen_tests PRIVATE -Wno-dangling-reference)
endif()
# The files of a batch see each other's helpers: give a helper a name that no other test file uses.
# A test file takes longer to compile than other files, so smaller batches keep an edit quick.
if(NOT LIMEN_LINT)
  set_target_properties(limen_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 16)
endif()
set(python /usr/bin/python3)
if(LIMEN_ENVIRONMENT)
  set(python ${LIMEN_ENVIRONMENT}/bin/python3)
endif()
set_source_files_properties(support/paths.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_DEFINITIONS
  "LIMEN_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";LIMEN_BINARY_DIR=\"${PROJECT_BINARY_DIR}\";LIMEN_TEST_DATA=\"${LIMEN_TEST_DATA}\"")
set_property(SOURCE support/paths.cpp APPEND PROPERTY COMPILE_DEFINITIONS
  "LIMEN_PYTHON=\"${python}\";LIMEN_ENVIRONMENT=\"${LIMEN_ENVIRONMENT}\"")
gtest_discover_tests(limen_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
if(LIMEN_SANITIZE)
  target_sources(limen PRIVATE support/keep_drivers_loaded.cpp)
endif()
