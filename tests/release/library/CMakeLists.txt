cmake_minimum_required(VERSION 3.21)
project(look LANGUAGES CXX)

find_package(ssfx REQUIRED)
add_executable(look look.cpp)
target_link_libraries(look PRIVATE ssfx::ssfx)
