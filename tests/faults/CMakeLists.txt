dioph_add_test(allocation allocation.c heap.c)
target_link_options(test_allocation PRIVATE -Wl,--wrap=aligned_alloc,--wrap=free)

find_package(Threads REQUIRED)
dioph_add_test(hosting hosting.c)
target_link_libraries(test_hosting PRIVATE Threads::Threads)
if(TARGET OpenMP::OpenMP_C AND DIOPH_WITH_OPENMP)
  target_link_libraries(test_hosting PRIVATE OpenMP::OpenMP_C)
endif()
