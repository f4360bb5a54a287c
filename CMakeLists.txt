cmake_minimum_required(VERSION 3.21)
project(ssfx VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Screen-space effects for rendered EXR frames")

option(SSFX_BUILD_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(SSFX_WERROR "Treat warnings as errors" OFF)
option(SSFX_SANITIZE "Build with ASan and UBSan" OFF)
option(SSFX_BATCH_SOURCES "Compile each folder as one file: quicker from scratch, slower after an edit" ON)
set(SSFX_VECTOR_TARGETS "HWY_AVX3|HWY_AVX2|HWY_NEON" CACHE STRING "The instruction sets to compile for")
option(SSFX_FUZZ "Build the libFuzzer targets (Clang only)" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF) # There are none, and the scan reads every file twice.
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# The program, the library and the OpenImageIO module find each other side by side.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/options.cmake)
include(cmake/simd.cmake)

add_subdirectory(lib)
add_subdirectory(filters)
add_subdirectory(cli)
add_subdirectory(api)
include(cmake/install.cmake)
include(cmake/ssfxGolden.cmake) # For a project that builds ssfx as a part of itself.
add_custom_target(ssfx_product)
add_dependencies(ssfx_product ssfx ssfx_cli ssfx_man ssfx_bash ssfx_zsh)

if(SSFX_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
