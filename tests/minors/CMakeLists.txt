dioph_add_test(minors main.c single.c auto.c batches.c)
