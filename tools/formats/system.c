#include "tools/formats/system.h"

#include <dioph/dioph_gmp.h>
#include <stdlib.h>
#include <string.h>

void system_release_bounds(system_bounds *side)
{
    dioph_matrix_free(side->values);
    free(side->finite);
    *side = (system_bounds){0};
}

void system_release(linear_system *system)
{
    dioph_matrix_free(system->a);
    dioph_matrix_free(system->b);
    dioph_matrix_free(system->moduli);
    system_release_bounds(&system->lower);
    system_release_bounds(&system->upper);
    free(system->names);
    *system = (linear_system){0};
}

static bool ensure_matrix(dioph_matrix **matrix)
{
    if (!*matrix)
        *matrix = dioph_matrix_new(0, 0);
    return *matrix != NULL;
}

bool system_start(linear_system *system)
{
    system->has_b = system->has_moduli = system->scaled = false;
    system->lower.given = system->upper.given = false;
    free(system->names);
    system->names = NULL;
    return ensure_matrix(&system->a) && ensure_matrix(&system->b) && ensure_matrix(&system->moduli);
}

bool system_densify(dioph_matrix *a, size_t nonzeros)
{
    enum { SMALL = 1 << 16, SHARE = 10 };
    size_t rows = dioph_matrix_rows(a), cols = dioph_matrix_cols(a);
    if (rows == 0 || cols == 0)
        return dioph_matrix_reset(a, rows, cols) == DIOPH_OK;
    if (cols > SMALL / rows && cols / SHARE > nonzeros / rows)
        return true;
    /* Setting any entry does it. */
    mpz_t corner;
    mpz_init(corner);
    bool done = !dioph_matrix_get_mpz(corner, a, 0, 0) && !dioph_matrix_set_mpz(a, 0, 0, corner);
    mpz_clear(corner);
    return done;
}

bool system_start_bounds(system_bounds *side, size_t n)
{
    free(side->finite);
    side->finite = calloc(n + 1, sizeof *side->finite);
    side->given = side->finite && ensure_matrix(&side->values) &&
                  dioph_matrix_reset(side->values, 1, n) == DIOPH_OK;
    return side->given;
}

bool system_set_names(linear_system *system, size_t n, const char *text, size_t size)
{
    free(system->names);
    system->names = malloc(n * sizeof(char *) + size + 1);
    if (!system->names)
        return false;
    char *copy = (char *)(system->names + n);
    if (size)
        memcpy(copy, text, size);
    for (size_t j = 0; j < n; j++, copy += strlen(copy) + 1)
        system->names[j] = copy;
    return true;
}
