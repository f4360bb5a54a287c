file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "oiio_module.cpp$")
ssfx_compile_for_each_target(sources)

add_library(ssfx_core STATIC ${sources})
target_link_libraries(ssfx_core
  PUBLIC ssfx_options PkgConfig::SSFX_HIGHWAY
  PRIVATE CLI11::CLI11 Eigen3::Eigen Iconv::Iconv nlohmann_json::nlohmann_json
          OpenEXR::OpenEXR OpenEXR::OpenEXRCore
          PkgConfig::SSFX_DEFLATE PkgConfig::SSFX_ISAL TBB::tbb ${CMAKE_DL_LIBS})

# Where the program and the library find their other files, wherever the prefix is moved.
function(ssfx_define_path name from to)
  file(RELATIVE_PATH path "${CMAKE_INSTALL_FULL_${from}}" "${to}")
  target_compile_definitions(ssfx_core PRIVATE ${name}="${path}")
endfunction()
ssfx_define_path(SSFX_MODULE_DIR_FROM_BIN BINDIR "${CMAKE_INSTALL_FULL_LIBDIR}/ssfx")
ssfx_define_path(SSFX_LOOKS_FROM_BIN BINDIR "${CMAKE_INSTALL_FULL_DATADIR}/ssfx/looks")
ssfx_define_path(SSFX_LOOKS_FROM_LIB LIBDIR "${CMAKE_INSTALL_FULL_DATADIR}/ssfx/looks")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/looks" "${PROJECT_BINARY_DIR}/looks" SYMBOLIC RESULT linked)

add_library(ssfx_oiio MODULE formats/oiio_module.cpp)
set_target_properties(ssfx_oiio PROPERTIES PREFIX "" OUTPUT_NAME ssfx-oiio)
target_link_libraries(ssfx_oiio PRIVATE ssfx_options PkgConfig::SSFX_OIIO PkgConfig::SSFX_WEBP)
ssfx_precompile_headers(ssfx_core)
