add_executable(dioph-bench-incremental incremental.cpp)
dioph_set_flags(dioph-bench-incremental)
target_link_libraries(dioph-bench-incremental PRIVATE dioph::static benchmark::benchmark)
