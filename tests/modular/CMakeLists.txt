dioph_add_test(modular main.c families.c kernels.c digits.c lifted.c systems.c matrices.c)
