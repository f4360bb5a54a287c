# In the list that `list_name` names, replaces each file that holds vector code with a wrapper that
# compiles it once for every instruction set (lib/simd/targets.h).
function(ssfx_compile_for_each_target list_name)
  set(result "")
  foreach(source IN LISTS ${list_name})
    file(STRINGS "${source}" opens REGEX "^SSFX_SIMD_BEGIN")
    set(compiled "${source}")
    if(opens)
      file(RELATIVE_PATH name "${CMAKE_CURRENT_SOURCE_DIR}" "${source}")
      set(compiled "${CMAKE_CURRENT_BINARY_DIR}/each_target/${name}")
      file(CONFIGURE OUTPUT "${compiled}" @ONLY CONTENT [[
#define HWY_TARGET_INCLUDE "@source@"
#include "lib/simd/each_target.h"
#include HWY_TARGET_INCLUDE
]])
    endif()
    list(APPEND result "${compiled}")
  endforeach()
  set(${list_name} "${result}" PARENT_SCOPE)
endfunction()
