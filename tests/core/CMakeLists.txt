dioph_add_test(mgra mgra.c reference.c kernels.c groups.c)
dioph_add_test(api api.c matrix.c store.c)
