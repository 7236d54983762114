dioph_add_test(incremental incremental.c)
