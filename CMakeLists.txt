cmake_minimum_required(VERSION 3.18)
project(prun VERSION 0.1.0 LANGUAGES C)

option(PRUN_WERROR "Treat compiler warnings as errors" OFF)
option(PRUN_FUZZ "Build the libFuzzer targets in tests/fuzz (needs clang)" OFF)
option(PRUN_TESTS "Define the tests" ON)
set(PRUN_SANITIZE "" CACHE STRING "Sanitize prun and its native code: address or thread")
set(PRUN_DEFAULT_CC "cc" CACHE STRING "The C compiler that prun runs when CC is not set")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_definitions(_GNU_SOURCE)
add_compile_options(-Wall -Wextra -ffp-contract=off $<$<BOOL:${PRUN_WERROR}>:-Werror>)
# The interpreter runs on tail calls, which gcc does not make at -O1 unless asked.
add_compile_options($<$<C_COMPILER_ID:GNU>:-foptimize-sibling-calls>)
include_directories(${PROJECT_SOURCE_DIR})

include(cmake/Dependencies.cmake)
include(cmake/Sanitizers.cmake)

# The prelude, and the headers that generated C includes, travel inside the executable.
file(GLOB_RECURSE embedded RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS
     prelude/* prts/*.h prts/*.def)
list(TRANSFORM embedded PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE embedded_paths)
add_custom_command(
  OUTPUT embedded_files.c
  COMMAND ${CMAKE_COMMAND} "-DFILES=${embedded}" -DOUTPUT=${PROJECT_BINARY_DIR}/embedded_files.c
          -P cmake/Embed.cmake
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  DEPENDS cmake/Embed.cmake ${embedded_paths}
  COMMENT "Embedding the prelude and the runtime's headers"
  VERBATIM)

# A library of every C file in the folder of its name.
function(add_part part)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${part}/*.c)
  list(REMOVE_ITEM sources ${PROJECT_SOURCE_DIR}/cli/main.c)
  file(CONFIGURE OUTPUT empty.c CONTENT "typedef int Empty;\n")
  add_library(${part} STATIC ${sources} ${PROJECT_BINARY_DIR}/empty.c)
  target_link_libraries(${part} PUBLIC ${ARGN})
endfunction()

add_part(scheduler PkgConfig::URCU Threads::Threads)
add_part(prts scheduler PkgConfig::GMP m)
add_part(compiler PkgConfig::GMP m)
add_part(reducers compiler)
add_part(cli reducers compiler prts PkgConfig::XXHASH PkgConfig::EDIT ${CMAKE_DL_LIBS})
target_sources(compiler PRIVATE ${PROJECT_BINARY_DIR}/embedded_files.c)
target_compile_definitions(cli PRIVATE
  PRUN_VERSION="${PROJECT_VERSION}"
  PRUN_DEFAULT_CC="${PRUN_DEFAULT_CC}"
  PRUN_NATIVE_FLAGS="${PRUN_NATIVE_FLAGS}")

# Native code finds the runtime's functions in the executable, so all of them are linked and
# exported. The build id tells the cache which executable a library was made for.
add_executable(prun cli/main.c)
target_link_libraries(prun PRIVATE cli -Wl,--whole-archive prts -Wl,--no-whole-archive)
# The profile asks the unwinder for the bounds of functions, which is not worth a shared library.
target_link_options(prun PRIVATE -Wl,--build-id -static-libgcc)
set_target_properties(prun PROPERTIES ENABLE_EXPORTS ON)

include(cmake/Install.cmake)

if(PRUN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
