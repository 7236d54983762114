add_executable(dioph-bench-incremental incremental.cpp)
dioph_set_flags(dioph-bench-incremental)
target_compile_features(dioph-bench-incremental PRIVATE cxx_std_17)
target_link_libraries(dioph-bench-incremental PRIVATE dioph::static benchmark::benchmark)
