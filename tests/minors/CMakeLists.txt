dioph_add_test(minors minors.c)
