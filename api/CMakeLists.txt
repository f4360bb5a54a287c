add_library(ssfx SHARED effect_call.cpp image.cpp)
add_library(ssfx::ssfx ALIAS ssfx)
set_target_properties(ssfx PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
target_compile_features(ssfx PUBLIC cxx_std_20)
target_include_directories(ssfx PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_link_libraries(ssfx PRIVATE $<BUILD_INTERFACE:ssfx_filters> nlohmann_json::nlohmann_json)
add_dependencies(ssfx ssfx_oiio)
