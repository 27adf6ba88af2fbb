cmake_minimum_required(VERSION 3.25)
file(STRINGS core/version.h version_line REGEX "kVersion =")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(limen VERSION ${version} DESCRIPTION "Psychophysics experiment runner" LANGUAGES C CXX)

option(LIMEN_TESTS "Build the tests" ON)
option(LIMEN_BENCHMARKS "Build the benchmarks" OFF)
option(LIMEN_FUZZERS "Build the fuzz targets (needs Clang)" OFF)
option(LIMEN_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(LIMEN_LINT "Configure for clang-tidy, not for building" OFF)
option(LIMEN_WERROR "Treat warnings as errors" OFF)

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)
include(cmake/Wayland.cmake)

# One target a folder. A folder may include only from the folders that it lists; scripts/lint holds it to that.
function(limen_folder name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;LIBRARIES")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_library(limen_${name} STATIC ${sources})
  target_include_directories(limen_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  list(TRANSFORM arg_USES PREPEND limen_)
  target_link_libraries(limen_${name} PUBLIC fmt::fmt ${arg_USES} PRIVATE ${arg_LIBRARIES})
endfunction()

limen_folder(core LIBRARIES nlohmann_json::nlohmann_json spdlog::spdlog PNG::PNG PkgConfig::XXHASH PkgConfig::MINIZIP
             EXPAT::EXPAT GSL::gsl Threads::Threads ${CMAKE_DL_LIBS})
limen_folder(journal USES core)
limen_folder(procedures USES journal core)
limen_folder(calibration USES core LIBRARIES GSL::gsl)
limen_folder(vision USES calibration core LIBRARIES PkgConfig::FFTW)
limen_folder(stimuli USES vision calibration core LIBRARIES PkgConfig::TIFF PkgConfig::LCMS PNG::PNG)
target_include_directories(limen_stimuli SYSTEM PRIVATE ${FFMPEG_INCLUDE_DIRS})  # Loaded at run time.
limen_folder(engine USES calibration core LIBRARIES PkgConfig::SDL PkgConfig::FRIBIDI PkgConfig::X11 PkgConfig::WAYLAND
             GLEW::GLEW OpenGL::GL)
limen_wayland_protocols(limen_engine stable/presentation-time/presentation-time.xml
                        unstable/xdg-output/xdg-output-unstable-v1.xml)
limen_embed(limen_engine embedded_shaders engine/shaders)
limen_folder(tasks USES calibration procedures journal core)
limen_folder(analysis USES tasks calibration procedures journal core LIBRARIES GSL::gsl)
limen_folder(protocols USES tasks stimuli procedures journal core)
limen_embed(limen_protocols embedded_examples protocols/examples)
limen_folder(session USES protocols tasks stimuli calibration procedures journal core)
limen_folder(simulation USES session protocols analysis tasks stimuli vision calibration procedures journal core)
limen_folder(booth USES simulation session protocols analysis tasks engine stimuli calibration procedures journal core)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(limen ${cli_sources})
target_link_libraries(limen PRIVATE limen_booth CLI11::CLI11)

include(cmake/Install.cmake)

if(LIMEN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(LIMEN_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
if(LIMEN_FUZZERS OR LIMEN_LINT)
  add_subdirectory(tests/fuzz)
endif()
