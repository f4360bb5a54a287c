include("${CMAKE_CURRENT_LIST_DIR}/ssfxTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/ssfxGolden.cmake")
