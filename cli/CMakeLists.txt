file(GLOB sources CONFIGURE_DEPENDS *.cpp diff/*.cpp shots/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main.cpp$")

add_library(ssfx_commands STATIC ${sources})
target_link_libraries(ssfx_commands PUBLIC ssfx_filters PRIVATE nlohmann_json::nlohmann_json TBB::tbb)

add_executable(ssfx_cli main.cpp)
set_target_properties(ssfx_cli PROPERTIES OUTPUT_NAME ssfx)
target_link_libraries(ssfx_cli PRIVATE ssfx_commands)
