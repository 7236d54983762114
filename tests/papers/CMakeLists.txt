dioph_add_test(papers main.c bradley.c esmaeili.c rosser.c smarandache.c sparse.c)
