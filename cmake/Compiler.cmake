if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS ${minimum_c++})
  message(FATAL_ERROR "GCC ${CMAKE_CXX_COMPILER_VERSION} is too old: limen needs ${minimum_c++} or later.")
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# Most of a file's compile time goes on headers and their templates, so a folder's files are compiled in batches.
# Files of one folder then see each other's private names, which must therefore differ.
set(CMAKE_UNITY_BUILD ON CACHE BOOL "Compile several source files as one")
set(CMAKE_UNITY_BUILD_BATCH_SIZE 32 CACHE STRING "The most source files in a batch, or 0 for a whole folder")

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # The base directory lets another checkout of the same sources share the cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
# No fused multiply-add: a stimulus must have the same bits whichever vector code the processor selects.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-trapping-math)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT LIMEN_LINT)
  # GCC 12 reports overlaps that cannot happen in std::string's operator+ (GCC bug 105329).
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-fvect-cost-model=dynamic;-Wno-restrict>")
  # A batch includes its source files, so GCC takes them for headers, and warns of their anonymous namespaces.
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-subobject-linkage>)
endif()

# Warnings are errors under the compiler that CI uses, where the source is known to have none. Any other compiler may
# warn of something new, and that must not stop a user's build. No preset of build/ changes this, so they share objects.
set(is_ci_compiler OFF)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_EQUAL 12.2)
  set(is_ci_compiler ON)
endif()
option(LIMEN_WERROR "Treat warnings as errors" ${is_ci_compiler})
if(LIMEN_WERROR)
  add_compile_options(-Werror)
endif()
if(LIMEN_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1")
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
if(LIMEN_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
add_link_options(LINKER:--as-needed)
