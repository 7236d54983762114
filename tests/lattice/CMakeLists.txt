dioph_add_test(lattice main.c reducedness.c lll.c systems.c)
