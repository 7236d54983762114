cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES C CXX)

find_package(dioph 1.0 REQUIRED)

add_executable(shared_c ../consumer.c)
add_executable(static_c ../consumer.c)
add_executable(shared_cpp consumer.cpp)
target_link_libraries(shared_c PRIVATE dioph::dioph)
target_link_libraries(static_c PRIVATE dioph::static)
target_link_libraries(shared_cpp PRIVATE dioph::dioph)
target_compile_options(shared_cpp PRIVATE -Wall -Wextra -Wpedantic -Werror)
