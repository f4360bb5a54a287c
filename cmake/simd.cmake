# Replaces the sources in the list that `list_name` names with wrappers that include them.
#
# A wrapper compiles vector code once for every instruction set (lib/simd/targets.h). Most of a
# file's compile time goes into headers, so with SSFX_BATCH_SOURCES a folder shares one wrapper.
function(ssfx_compile_for_each_target list_name)
  set(wrappers "")
  foreach(source IN LISTS ${list_name})
    file(RELATIVE_PATH name "${CMAKE_CURRENT_SOURCE_DIR}" "${source}")
    if(SSFX_BATCH_SOURCES)
      cmake_path(REPLACE_FILENAME name all)
    endif()
    file(STRINGS "${source}" opens REGEX "^SSFX_SIMD_BEGIN")
    if(opens)
      set(wrapper "vector/${name}")
    else()
      set(wrapper "plain/${name}")
    endif()
    list(APPEND wrappers "${wrapper}")
    string(APPEND "text_${wrapper}" "#include \"${source}\"\n")
  endforeach()
  list(REMOVE_DUPLICATES wrappers)

  set(result "")
  foreach(wrapper IN LISTS wrappers)
    set(path "${CMAKE_CURRENT_BINARY_DIR}/${wrapper}")
    set(text "${text_${wrapper}}")
    if(wrapper MATCHES "^vector/")
      file(CONFIGURE OUTPUT "${path}.inc" CONTENT "@text@" @ONLY)
      set(text [[
#define HWY_TARGET_INCLUDE "@path@.inc"
#include "lib/simd/each_target.h"
#include HWY_TARGET_INCLUDE
]])
    endif()
    file(CONFIGURE OUTPUT "${path}.cpp" CONTENT "${text}" @ONLY)
    list(APPEND result "${path}.cpp")
  endforeach()
  set(${list_name} "${result}" PARENT_SCOPE)
endfunction()
