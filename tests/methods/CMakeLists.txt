dioph_add_test(methods methods.c)
