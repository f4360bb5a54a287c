file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
ssfx_compile_for_each_target(sources)

add_library(ssfx_filters STATIC ${sources})
target_link_libraries(ssfx_filters PUBLIC ssfx_core PRIVATE PkgConfig::SSFX_OCIO)
ssfx_precompile_headers(ssfx_filters)
