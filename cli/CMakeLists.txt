file(GLOB sources CONFIGURE_DEPENDS *.cpp diff/*.cpp shots/*.cpp)
list(FILTER sources EXCLUDE REGEX "/main.cpp$")
ssfx_compile_for_each_target(sources)

file(READ diff/report.css style)
file(READ diff/report.js script)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS diff/report.css diff/report.js)
configure_file(diff/report_assets.cpp.in report_assets.cpp @ONLY)

add_library(ssfx_commands STATIC ${sources} "${CMAKE_CURRENT_BINARY_DIR}/report_assets.cpp")
target_link_libraries(ssfx_commands PUBLIC ssfx_filters PRIVATE nlohmann_json::nlohmann_json TBB::tbb)

ssfx_precompile_headers(ssfx_commands)

add_executable(ssfx_cli main.cpp)
add_executable(ssfx::cli ALIAS ssfx_cli)
set_target_properties(ssfx_cli PROPERTIES OUTPUT_NAME ssfx EXPORT_NAME cli)
target_link_libraries(ssfx_cli PRIVATE ssfx_commands)
add_dependencies(ssfx_cli ssfx_oiio)

file(GLOB sources CONFIGURE_DEPENDS generate/*.cpp)
ssfx_compile_for_each_target(sources)
add_executable(ssfx-generate ${sources})
target_link_libraries(ssfx-generate PRIVATE ssfx_commands)
