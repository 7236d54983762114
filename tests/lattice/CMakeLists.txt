dioph_add_test(lattice main.c products.c reducedness.c lll.c systems.c)
