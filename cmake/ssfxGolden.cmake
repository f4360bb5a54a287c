# ssfx_add_golden_test(NAME <name> INPUT <file, pattern or folder>... GOLDEN <file, pattern or folder>
#                      [CHAIN <words of the command line>...] [DIFF <options of ssfx diff>...]
#                      [DEPENDS <targets that make the input>...])
#
# Adds a test that runs the chain and compares the result with GOLDEN. Paths are relative to the
# current source folder. The target accept_<name> makes the result the new golden image, and
# ssfx_accept_goldens does so for all tests. The report is in ssfx-golden/<name>/ of the build.

if(CMAKE_SCRIPT_MODE_FILE)
  include("${SETTINGS}")
  file(REMOVE_RECURSE "${folder}")
  cmake_language(EVAL CODE "execute_process(COMMAND ${run} RESULT_VARIABLE status)")
  if(status EQUAL 0)
    if(ACCEPT)
      string(APPEND compare " --update")
    endif()
    cmake_language(EVAL CODE "execute_process(COMMAND ${compare} RESULT_VARIABLE status)")
  endif()
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "See ${folder}/report.html. To accept the result, build accept_${name}.")
  endif()
  return()
endif()

function(ssfx_add_golden_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" "NAME;GOLDEN" "INPUT;CHAIN;DIFF;DEPENDS")
  if(NOT arg_NAME OR NOT arg_INPUT OR NOT arg_GOLDEN OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "ssfx_add_golden_test takes NAME, INPUT and GOLDEN, and CHAIN, DIFF and DEPENDS")
  endif()
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/ssfx-golden/${arg_NAME}")
  get_filename_component(file_name "${arg_GOLDEN}" NAME)
  set(actual "${folder}/actual/")
  if(file_name MATCHES "\\.")
    string(APPEND actual "${file_name}")
  endif()

  # Each word is in brackets, so that it stays one word whatever it holds.
  set(run "[=[$<TARGET_FILE:ssfx::cli>]=]")
  set(compare "${run} diff")
  foreach(word IN LISTS arg_INPUT arg_CHAIN ITEMS -o "${actual}")
    string(APPEND run " [=[${word}]=]")
  endforeach()
  foreach(word "${arg_GOLDEN}" "${actual}" --report "${folder}/report.html" ${arg_DIFF})
    string(APPEND compare " [=[${word}]=]")
  endforeach()
  set(settings "${folder}-$<CONFIG>.cmake")
  file(GENERATE OUTPUT "${settings}" CONTENT "set(name [==[${arg_NAME}]==])
set(folder [==[${folder}]==])
set(run [==[${run}]==])
set(compare [==[${compare}]==])
")

  set(script "-DSETTINGS=${settings}" -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}")
  add_test(NAME "${arg_NAME}" COMMAND "${CMAKE_COMMAND}" ${script}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  add_custom_target("accept_${arg_NAME}" COMMAND "${CMAKE_COMMAND}" -DACCEPT=ON ${script}
                    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM)
  add_dependencies("accept_${arg_NAME}" ssfx::cli ${arg_DEPENDS})
  if(NOT TARGET ssfx_accept_goldens)
    add_custom_target(ssfx_accept_goldens)
  endif()
  add_dependencies(ssfx_accept_goldens "accept_${arg_NAME}")
endfunction()
