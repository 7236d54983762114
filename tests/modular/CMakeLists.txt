dioph_add_test(modular main.c families.c kernels.c digits.c lifted.c systems.c matrices.c)

dioph_add_test(modular_faults faults.c ../faults/heap.c)
target_link_options(test_modular_faults PRIVATE -Wl,--wrap=aligned_alloc,--wrap=free)
