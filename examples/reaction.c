/* Balances a chemical reaction. Each element is conserved, so the coefficients lie in the kernel of
 * the matrix of atom counts, with the products counted negative. */
#include <dioph/dioph.h>

#include <inttypes.h>
#include <stdio.h>

enum { ELEMENTS = 5, REACTANTS = 2, SPECIES = 6 };

static const char *const species[SPECIES] = {"KMnO4", "HCl", "KCl", "MnCl2", "H2O", "Cl2"};

static const int64_t atoms[ELEMENTS * SPECIES] = {
    1, 0, -1, 0,  0,  0,  /* K */
    1, 0, 0,  -1, 0,  0,  /* Mn */
    4, 0, 0,  0,  -1, 0,  /* O */
    0, 1, 0,  0,  -2, 0,  /* H */
    0, 1, -1, -2, 0,  -2, /* Cl */
};

int main(void)
{
    dioph_context *ctx = dioph_context_new();
    dioph_result *result = dioph_result_new();
    dioph_options options = DIOPH_OPTIONS_INIT;
    options.flags = DIOPH_CANONICAL; /* makes the first coefficient positive */
    int64_t coefficients[SPECIES];
    const bool balanced =
        dioph_context_set_options(ctx, &options) == DIOPH_OK &&
        dioph_solve_i64(ctx, result, ELEMENTS, SPECIES, atoms, NULL) == DIOPH_OK &&
        dioph_result_rank(result) == SPECIES - 1 &&
        dioph_matrix_export_i64(coefficients, dioph_result_part(result, DIOPH_PART_KERNEL)) ==
            DIOPH_OK;
    for (int j = 0; balanced && j < SPECIES; j++)
        printf("%" PRId64 " %s%s", coefficients[j], species[j],
               j == SPECIES - 1     ? "\n"
               : j == REACTANTS - 1 ? " -> "
                                    : " + ");
    if (!balanced)
        fprintf(stderr, "no unique balance. %s\n", dioph_context_message(ctx));
    dioph_result_free(result);
    dioph_context_free(ctx);
    return !balanced;
}
