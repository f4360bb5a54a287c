find_package(doctest REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS unit/*.cpp)
ssfx_compile_for_each_target(sources)
add_executable(ssfx-tests main.cpp ${sources})
target_link_libraries(ssfx-tests PRIVATE ssfx_commands doctest::doctest OpenEXR::OpenEXR
                                         PkgConfig::SSFX_OCIO)
target_compile_definitions(ssfx-tests PRIVATE SSFX_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(ssfx-tests PRIVATE -O1) # They take longer to optimise than to run.
add_test(NAME unit COMMAND ssfx-tests)

# It sees only what users see.
add_executable(ssfx-library-tests main.cpp library/library_test.cpp)
target_link_libraries(ssfx-library-tests PRIVATE ssfx::ssfx doctest::doctest)
target_compile_options(ssfx-library-tests PRIVATE -O1 -Wall -Wextra $<$<BOOL:${SSFX_WERROR}>:-Werror>)
target_link_options(ssfx-library-tests PRIVATE $<TARGET_PROPERTY:ssfx_options,INTERFACE_LINK_OPTIONS>)
add_test(NAME library COMMAND ssfx-library-tests)

# The real binary, judged by NumPy and OpenImageIO. Debian's modules belong to Debian's Python.
find_program(SSFX_PYTHON python3 HINTS /usr/bin NO_CMAKE_PATH)
file(GLOB suites CONFIGURE_DEPENDS end_to_end/test_*.py)
foreach(suite IN LISTS suites)
  string(REGEX REPLACE ".*/test_(.*)\\.py" "\\1" name "${suite}")
  add_test(NAME ${name} COMMAND "${SSFX_PYTHON}" -B -m pytest -q -rs -p no:cacheprovider "${suite}")
  set_tests_properties(${name} PROPERTIES LABELS end-to-end
    ENVIRONMENT "SSFX_BUILD_DIR=${PROJECT_BINARY_DIR}" SKIP_REGULAR_EXPRESSION "\n[0-9]+ skipped in")
endforeach()

add_executable(ssfx-bench EXCLUDE_FROM_ALL bench/effects.cpp)
target_link_libraries(ssfx-bench PRIVATE ssfx_filters)

if(SSFX_FUZZ)
  foreach(name chunks header tags values)
    add_executable(fuzz-${name} fuzz/${name}.cpp)
    target_link_libraries(fuzz-${name} PRIVATE ssfx_commands -fsanitize=fuzzer)
  endforeach()
endif()
