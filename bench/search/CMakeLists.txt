if(NOT TARGET dioph_formats)
  return()
endif()

add_executable(dioph-bench-search main.c ${PROJECT_SOURCE_DIR}/tests/search/records.c)
dioph_set_flags(dioph-bench-search)
set_target_properties(dioph-bench-search PROPERTIES
                      RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
target_link_libraries(dioph-bench-search PRIVATE dioph_formats)
