add_executable(ssfx-bench EXCLUDE_FROM_ALL bench/effects.cpp)
target_link_libraries(ssfx-bench PRIVATE ssfx_filters)
add_executable(ssfx-floor EXCLUDE_FROM_ALL bench/floor.cpp)
target_link_libraries(ssfx-floor PRIVATE ssfx_core)
