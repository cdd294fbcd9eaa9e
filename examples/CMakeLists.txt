# A project of its own, which uses an installed Unblink.
cmake_minimum_required(VERSION 3.21)
project(correct_example LANGUAGES CXX)

if(NOT TARGET unblink::unblink)
  find_package(unblink 0.1 REQUIRED)
endif()

add_executable(correct_example correct.cpp)
target_link_libraries(correct_example PRIVATE unblink::unblink)
