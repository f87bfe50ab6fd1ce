# The tests that run prun itself. docs/testing.md lists their labels.
# Python is named by its path, since CTest would run a target under the emulator too.
list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)

function(add_run name label)
  add_test(NAME ${name}
           COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/run $<TARGET_FILE:prun> ${ARGN}
                   --jobs 1 --emulator=${emulator})
  set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 1200)
endfunction()

# The first column of a table, without its heading.
function(read_names table result)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
  file(STRINGS ${table} rows)
  list(POP_FRONT rows)
  list(TRANSFORM rows REPLACE "\t.*" "")
  set(${result} ${rows} PARENT_SCOPE)
endfunction()

set(languages ${PROJECT_SOURCE_DIR}/compiler/language.c)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${languages})
file(STRINGS ${languages} patterns REGEX "{\"\\.")
list(TRANSFORM patterns REPLACE ".*{\"(\\.[a-z]+)\".*" "cases/*/*\\1")
file(GLOB scripts RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS
     conformance/*/*.m ${patterns})
list(TRANSFORM scripts REPLACE "/[^/]*$" "" OUTPUT_VARIABLE areas)
list(REMOVE_DUPLICATES areas)
foreach(area IN LISTS areas)
  add_run(${area} cases cases ${CMAKE_CURRENT_SOURCE_DIR}/${area} --mode interp)
endforeach()
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "\\.[a-z]+$" "" name ${script})
  set(path ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  # The C compiler takes seconds for each case, so the quick suite compiles only the whole programs.
  if(name MATCHES "^conformance/programs/")
    add_run(native/${name} cases cases ${path} --mode native)
  elseif(NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${name}.line)
    add_run(native/${name} native cases ${path} --mode native)
  endif()
endforeach()

foreach(mode verify collect-always chaos unoptimised)
  add_run(${mode}/conformance checked cases ${CMAKE_CURRENT_SOURCE_DIR}/conformance --mode ${mode})
endforeach()
add_test(NAME generated COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/generate
                                $<TARGET_FILE:prun> --count 100 --native-every 20 --jobs 1)
set_tests_properties(generated PROPERTIES LABELS checked TIMEOUT 1200)

foreach(mode verify chaos reducers)
  add_run(${mode}/bench checked bench --mode ${mode})
endforeach()

read_names(${PROJECT_SOURCE_DIR}/perf/bench/suite.tsv benchmarks)
foreach(name IN LISTS benchmarks)
  add_run(bench/${name} bench bench ${name})
  add_run(large/${name} large large ${name})
endforeach()

read_names(${PROJECT_SOURCE_DIR}/perf/styles/suite.tsv styles)
foreach(name IN LISTS styles)
  add_run(bench/${name} bench bench ${name})
endforeach()

read_names(${CMAKE_CURRENT_SOURCE_DIR}/stress/limits.tsv stress_programs)
foreach(name IN LISTS stress_programs)
  add_run(stress/${name} stress stress ${name})
endforeach()

file(GLOB command_tests CONFIGURE_DEPENDS cli/*_test.py)
foreach(source IN LISTS command_tests)
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME cli/${name} COMMAND ${Python3_EXECUTABLE} -B -m unittest cli.${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  # The cost starts these long tests first, so that no core waits for one at the end.
  set_tests_properties(cli/${name} PROPERTIES LABELS cli TIMEOUT 1200 COST 10
                       ENVIRONMENT PRUN=$<TARGET_FILE:prun>)
endforeach()
