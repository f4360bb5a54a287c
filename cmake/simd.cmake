# Compiles each source that holds vector code once for every instruction set (lib/simd/targets.h).
function(ssfx_compile_for_each_target)
  foreach(source IN LISTS ARGN)
    get_filename_component(path "${source}" ABSOLUTE)
    file(STRINGS "${path}" opens REGEX "^SSFX_SIMD_BEGIN")
    if(opens)
      set_source_files_properties("${source}" PROPERTIES
        COMPILE_DEFINITIONS "HWY_TARGET_INCLUDE=\"${path}\""
        COMPILE_OPTIONS "-include;${PROJECT_SOURCE_DIR}/lib/simd/each_target.h")
    endif()
  endforeach()
endfunction()
