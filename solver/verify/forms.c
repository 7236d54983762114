/* Checks of Hermite and Smith forms and of reduced bases.
 *
 * No determinant of a transform is taken: its entries are too large. Instead, let an integer X have
 * the column space of A, with U X = [I; 0]. For any integer v, v - (v X) U lies in the left kernel,
 * so U is unimodular exactly when its last rows are a basis of that. */
#include "solver/forms/smith.h"
#include "solver/verify/bases.h"
#include "solver/verify/invariants.h"

static dioph_status check_last_rows(dioph_checker *checker, const dioph_store *transform,
                                    size_t rank, const char *name)
{
    DIOPH_SCOPED_MATRIX(kernel);
    DIOPH_SCOPED_MPZ(index);
    DIOPH_TRY(dioph_store_copy_range(&kernel.store, transform, rank, transform->count - rank));
    DIOPH_TRY(dioph_saturation_index(checker->ctx, index, &kernel));
    return mpz_cmp_ui(index, 1) == 0
               ? DIOPH_OK
               : dioph_reject(checker, DIOPH_FAULT_TRANSFORM, "%s is not unimodular", name);
}

/* Finds X with A = X H. */
static dioph_status check_contains(dioph_checker *checker, dioph_store *x, const dioph_store *form,
                                   const dioph_store *a, dioph_fault fault, const char *line)
{
    DIOPH_SCOPED_STORE(rest);
    DIOPH_TRY(dioph_store_copy(&rest, a));
    DIOPH_TRY(dioph_divide(checker->ctx, x, &rest, form));
    for (size_t i = 0; i < rest.count; i++)
        if (!dioph_store_is_zero(&rest, i))
            return dioph_reject(checker, fault, "%s%s %zu of A is not in the lattice of H",
                                fault == DIOPH_FAULT_TRANSFORM ? "U is not unimodular: " : "", line,
                                i + 1);
    return DIOPH_OK;
}

/* The lattices are equal when A = X H and the rows of X generate every integer vector. */
static dioph_status check_same_lattice(dioph_checker *checker, const dioph_store *form,
                                       const dioph_store *a, const char *line)
{
    DIOPH_SCOPED_STORE(x);
    DIOPH_SCOPED_MATRIX(columns);
    DIOPH_SCOPED_MPZ(found);
    DIOPH_SCOPED_MPZ(expected);
    const bool square = form->count == a->count && a->count == a->length;
    DIOPH_TRY(check_contains(checker, square ? NULL : &x, form, a, DIOPH_FAULT_LATTICE, line));
    if (square) {
        dioph_pivot_product(expected, form);
        DIOPH_TRY(dioph_confirmed_determinant(checker->ctx, found, a));
    } else {
        mpz_set_ui(expected, 1);
        DIOPH_TRY(dioph_store_transpose(&columns.store, &x));
        DIOPH_TRY(dioph_saturation_index(checker->ctx, found, &columns));
    }
    return mpz_cmpabs(found, expected) == 0
               ? DIOPH_OK
               : dioph_reject(checker, DIOPH_FAULT_LATTICE, "H generates a larger lattice than A");
}

static dioph_status check_hermite_transform(dioph_checker *checker, const dioph_store *form,
                                            const dioph_store *u, const dioph_store *a,
                                            const char *line)
{
    DIOPH_SCOPED_STORE(product);
    DIOPH_TRY(dioph_multiply(checker->ctx, &product, u, a));
    bool rest_is_zero = true;
    for (size_t i = form->count; i < product.count; i++)
        rest_is_zero &= dioph_store_is_zero(&product, i);
    DIOPH_TRY(dioph_store_resize(&product, form->count, form->length));
    if (!rest_is_zero || !dioph_store_equal(&product, form))
        return dioph_reject(checker, DIOPH_FAULT_TRANSFORM, "U does not take A to H");
    DIOPH_TRY(check_contains(checker, NULL, form, a, DIOPH_FAULT_TRANSFORM, line));
    return check_last_rows(checker, u, form->count, "U");
}

/* Reads the column form as the row form of the transpose. */
static dioph_status orient(const dioph_checker *checker, dioph_store *store)
{
    return dioph_demands(checker, DIOPH_COLUMNS) ? dioph_transpose_in_place(store) : DIOPH_OK;
}

static dioph_status read_hermite(dioph_checker *checker, dioph_store *form, bool whole)
{
    const size_t m = dioph_matrix_rows(checker->a), n = dioph_matrix_cols(checker->a);
    const dioph_matrix *h = checker->claim.matrix;
    if (whole)
        DIOPH_TRY(dioph_claimed_rows(checker, form, h, m, n, "H"));
    else if (dioph_demands(checker, DIOPH_COLUMNS))
        DIOPH_TRY(dioph_claimed_rows(checker, form, h, m, dioph_min(dioph_matrix_cols(h), n), "H"));
    else
        DIOPH_TRY(dioph_claimed_rows(checker, form, h, dioph_min(dioph_matrix_rows(h), m), n, "H"));
    return orient(checker, form);
}

static dioph_status check_hnf(dioph_checker *checker)
{
    const bool columns = dioph_demands(checker, DIOPH_COLUMNS);
    const char *line = columns ? "column" : "row";
    const dioph_matrix *transform = columns ? checker->claim.right : checker->claim.left;
    const bool with_transform = transform || dioph_demands(checker, DIOPH_TRANSFORM);
    DIOPH_SCOPED_STORE(a);
    DIOPH_SCOPED_STORE(form);
    DIOPH_SCOPED_STORE(u);
    if (columns ? checker->claim.left : checker->claim.right)
        return dioph_reject(checker, DIOPH_FAULT_SHAPE,
                            "the transform is on the wrong side for the %s form", line);
    DIOPH_TRY(read_hermite(checker, &form, with_transform));
    DIOPH_TRY(dioph_check_hermite_shape(checker, &form, dioph_demands(checker, DIOPH_BRADLEY_SIGNS),
                                        "H", line));
    DIOPH_TRY(dioph_dense_copy(checker->ctx, &a, checker->a));
    DIOPH_TRY(orient(checker, &a));
    if (with_transform) {
        DIOPH_TRY(dioph_claimed_rows(checker, &u, transform, a.count, a.count, "U"));
        DIOPH_TRY(orient(checker, &u));
        DIOPH_TRY(check_hermite_transform(checker, &form, &u, &a, line));
    } else {
        DIOPH_TRY(check_same_lattice(checker, &form, &a, line));
    }
    return dioph_claimed_rank(checker, form.count);
}

/* Makes `rows` the first rows of U A, each divided by its invariant factor. If U A V = D and V is
 * unimodular, that is exact and the other rows are zero. */
static dioph_status scaled_product(dioph_checker *checker, dioph_store *rows, const dioph_store *u,
                                   const dioph_store *a, const dioph_store *factors)
{
    DIOPH_SCOPED_MPZ(gcd);
    DIOPH_TRY(dioph_multiply(checker->ctx, rows, u, a));
    for (size_t i = 0; i < rows->count; i++) {
        dioph_view view;
        mpz_srcptr factor = i < factors->length ? dioph_store_view(&view, factors, 0, i)
                                                : dioph_view_i128(&view, 0);
        mpz_set(gcd, factor);
        dioph_row_gcd(gcd, rows, i);
        if (mpz_cmp(gcd, factor) != 0)
            return dioph_reject(checker, DIOPH_FAULT_TRANSFORM,
                                "U and V are not unimodular matrices that take A to D");
        if (i < factors->length)
            dioph_store_divexact(rows, i, factor);
    }
    DIOPH_TRY(dioph_store_resize(rows, factors->length, rows->length));
    return dioph_store_narrow(rows, DIOPH_WIDTH_64);
}

static dioph_status check_smith_transforms(dioph_checker *checker, const dioph_store *factors)
{
    const size_t m = dioph_matrix_rows(checker->a), n = dioph_matrix_cols(checker->a);
    const size_t rank = factors->length;
    DIOPH_SCOPED_STORE(a);
    DIOPH_SCOPED_STORE(u);
    DIOPH_SCOPED_STORE(v);
    DIOPH_SCOPED_STORE(rows);
    DIOPH_SCOPED_STORE(product);
    DIOPH_TRY(dioph_claimed_rows(checker, &u, checker->claim.left, m, m, "U"));
    DIOPH_TRY(dioph_claimed_rows(checker, &v, checker->claim.right, n, n, "V"));
    DIOPH_TRY(dioph_dense_copy(checker->ctx, &a, checker->a));
    DIOPH_TRY(scaled_product(checker, &rows, &u, &a, factors));
    DIOPH_TRY(dioph_multiply(checker->ctx, &product, &rows, &v));
    DIOPH_TRY(dioph_store_identity(&checker->ctx->arith, &rows, rank, n));
    if (!dioph_store_equal(&product, &rows))
        return dioph_reject(checker, DIOPH_FAULT_TRANSFORM, "U A V is not D");
    DIOPH_TRY(dioph_transpose_in_place(&a));
    DIOPH_TRY(dioph_transpose_in_place(&v));
    DIOPH_TRY(scaled_product(checker, &rows, &v, &a, factors));
    DIOPH_TRY(check_last_rows(checker, &u, rank, "U"));
    return check_last_rows(checker, &v, rank, "V");
}

/* Holds one of our own Hermite forms to the check that a claimed one gets. */
static dioph_status confirm_hermite(dioph_context *ctx, const dioph_store *form,
                                    const dioph_matrix *a)
{
    dioph_verdict verdict;
    dioph_checker checker = {.ctx = ctx, .verdict = &verdict};
    DIOPH_SCOPED_STORE(scratch);
    const dioph_store *rows;
    DIOPH_TRY(dioph_matrix_dense(&ctx->arith, &rows, &scratch, a));
    const dioph_status status = check_same_lattice(&checker, form, rows, "row");
    return status == DIOPH_REJECTED
               ? dioph_fail(ctx, DIOPH_ERR_INTERNAL, "a Hermite form is wrong: %s", verdict.message)
               : status;
}

static dioph_status check_smith_values(dioph_checker *checker, const dioph_store *factors)
{
    DIOPH_SCOPED_STORE(found);
    const dioph_smith_options options = {.witness = confirm_hermite};
    DIOPH_TRY(dioph_smith(checker->ctx, &found, checker->a, &options));
    if (found.length != factors->length)
        return dioph_reject(checker, DIOPH_FAULT_RANK, "there are %zu invariant factors, not %zu",
                            found.length, factors->length);
    for (size_t i = 0; i < found.length; i++) {
        dioph_view ours, theirs;
        if (mpz_cmp(dioph_store_view(&ours, &found, 0, i),
                    dioph_store_view(&theirs, factors, 0, i)) != 0)
            return dioph_reject(checker, DIOPH_FAULT_VALUE, "invariant factor %zu is wrong", i + 1);
    }
    return DIOPH_OK;
}

static dioph_status check_snf(dioph_checker *checker)
{
    const dioph_claim *claim = &checker->claim;
    DIOPH_SCOPED_STORE(factors);
    DIOPH_TRY(dioph_claimed_vector(checker, &factors, claim->matrix, DIOPH_ANY_COUNT,
                                   "the list of invariant factors"));
    if (factors.length > dioph_min(dioph_matrix_rows(checker->a), dioph_matrix_cols(checker->a)))
        return dioph_reject(checker, DIOPH_FAULT_SHAPE, "there are too many invariant factors");
    for (size_t i = 0; i < factors.length; i++) {
        dioph_view view, before;
        mpz_srcptr factor = dioph_store_view(&view, &factors, 0, i);
        if (mpz_sgn(factor) <= 0 ||
            (i > 0 && !mpz_divisible_p(factor, dioph_store_view(&before, &factors, 0, i - 1))))
            return dioph_reject(checker, DIOPH_FAULT_FORM, "invariant factor %zu is not %s", i + 1,
                                mpz_sgn(factor) <= 0 ? "positive" : "a multiple of the one before");
    }
    DIOPH_TRY(claim->left || claim->right || dioph_demands(checker, DIOPH_TRANSFORM)
                  ? check_smith_transforms(checker, &factors)
                  : check_smith_values(checker, &factors));
    return dioph_claimed_rank(checker, factors.length);
}

static dioph_status check_lll(dioph_checker *checker)
{
    DIOPH_SCOPED_MATRIX(basis);
    DIOPH_SCOPED_STORE(ours);
    DIOPH_SCOPED_STORE(theirs);
    DIOPH_TRY(dioph_claimed_rows(checker, &basis.store, checker->claim.matrix, DIOPH_ANY_COUNT,
                                 dioph_matrix_cols(checker->a), "the basis"));
    DIOPH_TRY(dioph_hermite(checker->ctx, &ours, NULL, checker->a, DIOPH_ROUTE_FASTEST));
    DIOPH_TRY(dioph_hermite(checker->ctx, &theirs, NULL, &basis, DIOPH_ROUTE_FASTEST));
    if (!dioph_store_equal(&ours, &theirs))
        return dioph_reject(checker, DIOPH_FAULT_LATTICE, "the basis generates another lattice");
    DIOPH_TRY(dioph_check_reduced(checker, &basis.store, NULL, "the basis"));
    return dioph_claimed_rank(checker, ours.count);
}

dioph_status dioph_verify_hnf(dioph_context *ctx, dioph_verdict *verdict, const dioph_claim *claim,
                              const dioph_matrix *a)
{
    return dioph_run_check((dioph_checker){.ctx = ctx, .verdict = verdict, .a = a}, claim,
                           check_hnf);
}

dioph_status dioph_verify_snf(dioph_context *ctx, dioph_verdict *verdict, const dioph_claim *claim,
                              const dioph_matrix *a)
{
    return dioph_run_check((dioph_checker){.ctx = ctx, .verdict = verdict, .a = a}, claim,
                           check_snf);
}

dioph_status dioph_verify_lll(dioph_context *ctx, dioph_verdict *verdict, const dioph_claim *claim,
                              const dioph_matrix *a)
{
    return dioph_run_check((dioph_checker){.ctx = ctx, .verdict = verdict, .a = a}, claim,
                           check_lll);
}
