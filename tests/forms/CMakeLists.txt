dioph_add_test(forms main.c inputs.c hermite.c smith.c systems.c rejections.c)
