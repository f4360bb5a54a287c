# How all of ssfx's own code is compiled.
add_library(ssfx_options INTERFACE)
target_include_directories(ssfx_options INTERFACE
  "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/include")
target_compile_options(ssfx_options INTERFACE
  -Wall -Wextra -Wshadow -Wpedantic
  -Wno-missing-field-initializers # Designated initialisers leave the rest to their defaults.
  # GCC 12 sees overlaps and overflows in std::string that are not there (its bug 105329).
  "$<$<AND:$<CXX_COMPILER_ID:GNU>,$<VERSION_LESS:$<CXX_COMPILER_VERSION>,13>>:-Wno-restrict;-Wno-array-bounds;-Wno-stringop-overflow>"
  -Wno-psabi                      # Vectors never cross from one target's code to another's.
  $<$<CONFIG:>:-O3>               # Inside a project that sets no build type.
  -ffp-contract=fast -fno-math-errno
  $<$<BOOL:${SSFX_WERROR}>:-Werror>)
# SVE is not among the targets: its scalable vectors cannot be members of a struct.
target_compile_definitions(ssfx_options INTERFACE
  "HWY_DISABLED_TARGETS=(~(${SSFX_VECTOR_TARGETS}|HWY_SCALAR))"
  HWY_BROKEN_EMU128=1 # Plain code is then one lane wide, with every compiler.
  SSFX_VERSION="${PROJECT_VERSION}")
target_link_libraries(ssfx_options INTERFACE fmt::fmt)
target_link_options(ssfx_options INTERFACE LINKER:--as-needed)

if(SSFX_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(ssfx_options INTERFACE ${sanitizers} -fno-omit-frame-pointer)
  target_compile_definitions(ssfx_options INTERFACE SSFX_SANITIZE _GLIBCXX_ASSERTIONS)
  target_link_options(ssfx_options INTERFACE ${sanitizers})
endif()
if(SSFX_FUZZ)
  target_compile_options(ssfx_options INTERFACE -fsanitize=fuzzer-no-link)
endif()

# Most of a file's compile time goes into the same few standard headers.
function(ssfx_precompile_headers target)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <array> <atomic> <cmath> <filesystem> <functional> <map> <memory> <mutex>
    <optional> <set> <span> <string> <vector> <fmt/format.h>)
endfunction()
