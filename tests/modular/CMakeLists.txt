dioph_add_test(modular main.c families.c kernels.c systems.c matrices.c)
