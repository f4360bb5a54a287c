# What ssfx builds with where Debian's packages cannot be installed. scripts/build makes this
# environment in build/environment.
name: ssfx
channels:
  - conda-forge
  - nodefaults
dependencies:
  - cxx-compiler
  - cmake
  - ninja
  - pkg-config
  - openimageio=2.5.18
  - libopencolorio
  - openexr
  - libhwy
  - libdeflate
  - isa-l
  - libwebp
  - eigen
  - tbb-devel
  - fmt
  - nlohmann_json
  - cli11
  - doctest
