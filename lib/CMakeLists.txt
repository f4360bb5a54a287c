file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "oiio_module.cpp$")
ssfx_compile_for_each_target(sources)

add_library(ssfx_core STATIC ${sources})
target_link_libraries(ssfx_core
  PUBLIC ssfx_options PkgConfig::SSFX_HIGHWAY
  PRIVATE CLI11::CLI11 Eigen3::Eigen Iconv::Iconv nlohmann_json::nlohmann_json
          OpenEXR::OpenEXR OpenEXR::OpenEXRCore
          PkgConfig::SSFX_DEFLATE TBB::tbb ${CMAKE_DL_LIBS})

file(RELATIVE_PATH module_dir_from_bin
  "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}/ssfx")
set_source_files_properties(formats/raster_module.cpp PROPERTIES
  COMPILE_DEFINITIONS SSFX_MODULE_DIR_FROM_BIN="${module_dir_from_bin}")

add_library(ssfx_oiio MODULE formats/oiio_module.cpp)
set_target_properties(ssfx_oiio PROPERTIES PREFIX "" OUTPUT_NAME ssfx-oiio)
target_link_libraries(ssfx_oiio PRIVATE ssfx_options PkgConfig::SSFX_OIIO PkgConfig::SSFX_WEBP)
ssfx_precompile_headers(ssfx_core)
