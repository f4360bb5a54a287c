file(GLOB sources CONFIGURE_DEPENDS *.cpp diff/*.cpp shots/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main.cpp$")

add_library(ssfx_commands STATIC ${sources})
target_link_libraries(ssfx_commands PUBLIC ssfx_filters PRIVATE nlohmann_json::nlohmann_json TBB::tbb)

ssfx_precompile_headers(ssfx_commands)

add_executable(ssfx_cli main.cpp)
set_target_properties(ssfx_cli PROPERTIES OUTPUT_NAME ssfx)
target_link_libraries(ssfx_cli PRIVATE ssfx_commands)
add_dependencies(ssfx_cli ssfx_oiio)

file(GLOB sources CONFIGURE_DEPENDS generate/*.cpp)
add_executable(ssfx-generate ${sources})
target_link_libraries(ssfx-generate PRIVATE ssfx_commands)
