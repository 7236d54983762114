#include "solver/verify/bases.h"

#include "solver/lattice/lll.h"

dioph_status dioph_check_hermite_shape(dioph_checker *checker, dioph_store *form, bool negative,
                                       const char *name, const char *line)
{
    size_t rank = 0;
    for (size_t i = 0, first_free = 0; i < form->count; i++) {
        const size_t j = dioph_leading(form, i, 0);
        if (j == form->length)
            continue;
        if (j < first_free || rank < i)
            return dioph_reject(checker, DIOPH_FAULT_FORM, "%s is not in echelon form at %s %zu",
                                name, line, i + 1);
        dioph_view pivot_view, view;
        mpz_srcptr pivot = dioph_store_view(&pivot_view, form, i, j);
        if (mpz_sgn(pivot) < 0)
            return dioph_reject(checker, DIOPH_FAULT_FORM, "%s has a negative pivot in %s %zu",
                                name, line, i + 1);
        for (size_t above = 0; above < i; above++) {
            mpz_srcptr entry = dioph_store_view(&view, form, above, j);
            if (mpz_sgn(entry) == (negative ? 1 : -1) || mpz_cmpabs(entry, pivot) >= 0)
                return dioph_reject(checker, DIOPH_FAULT_FORM,
                                    "in %s, entry %zu of %s %zu is not in %s", name, j + 1, line,
                                    above + 1, negative ? "(-pivot, 0]" : "[0, pivot)");
        }
        first_free = j + 1;
        rank++;
    }
    return dioph_store_resize(form, rank, form->length);
}

dioph_status dioph_check_reduced(dioph_checker *checker, const dioph_store *basis,
                                 const dioph_store *target, const char *name)
{
    dioph_reducedness found;
    DIOPH_TRY(dioph_lll_check(checker->ctx, &found, basis, target, NULL));
    if (found == DIOPH_BASIS_DEPENDENT)
        return dioph_reject(checker, DIOPH_FAULT_DEPENDENT, "%s is linearly dependent", name);
    if (found == DIOPH_BASIS_NOT_REDUCED)
        return dioph_reject(checker, DIOPH_FAULT_UNREDUCED, "%s is not LLL-reduced", name);
    if (found == DIOPH_TARGET_NOT_REDUCED)
        return dioph_reject(checker, DIOPH_FAULT_UNREDUCED,
                            "the particular solution is not reduced against %s", name);
    return DIOPH_OK;
}
