dioph_add_test(mgra mgra.c reference.c kernels.c)
