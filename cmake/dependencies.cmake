find_package(PkgConfig REQUIRED)
find_package(CLI11 2.1 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE) # Asking for 3.3 would pass over 5.
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
find_package(OpenEXR 3.1 REQUIRED)
find_package(TBB REQUIRED)
# These have no CMake package on Debian 12, or one that asks for more than linking needs.
pkg_check_modules(SSFX_DEFLATE REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(SSFX_HIGHWAY REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(SSFX_OCIO REQUIRED IMPORTED_TARGET OpenColorIO)
pkg_check_modules(SSFX_OIIO REQUIRED IMPORTED_TARGET OpenImageIO)
pkg_check_modules(SSFX_WEBP REQUIRED IMPORTED_TARGET libwebp)
