cmake_minimum_required(VERSION 3.21)
project(host LANGUAGES C)
enable_testing()

include(FetchContent)
FetchContent_Declare(dioph GIT_REPOSITORY ${DIOPH_URL} GIT_TAG main)
FetchContent_MakeAvailable(dioph)

add_executable(consumer ../consumer.c)
target_link_libraries(consumer PRIVATE dioph::dioph)

get_directory_property(directories DIRECTORY ${dioph_SOURCE_DIR} SUBDIRECTORIES)
if(directories)
  message(FATAL_ERROR "dioph brought in more than its library: ${directories}")
endif()
