dioph_add_test(search main.c support.c brute.c examples.c rounding.c sharing.c stopping.c)
target_link_options(test_search PRIVATE -Wl,--wrap=aligned_alloc)

if(TARGET dioph_formats)
  dioph_add_test(search_data data.c records.c support.c)
  target_link_libraries(test_search_data PRIVATE dioph_formats)
endif()
