/* Checks of answers to A x = b.
 *
 * If A K^T = 0, the k x k minors of K have gcd 1, and A has rank n - k, then the rows of K are a
 * basis of the whole integer kernel. Nothing here solves the system again. */
#include "solver/certificate/certificate.h"
#include "solver/congruence/slack.h"
#include "solver/verify/bases.h"
#include "solver/verify/invariants.h"

static dioph_status reject_kernel_vector(dioph_checker *checker, size_t vector, size_t row)
{
    return dioph_reject(checker, DIOPH_FAULT_KERNEL,
                        "kernel vector %zu does not satisfy row %zu of A x = 0", vector + 1,
                        row + 1);
}

/* sums += factor times row i of `a`. */
static void add_row(mpz_ptr sums, const dioph_matrix *a, size_t i, mpz_srcptr factor)
{
    const size_t n = dioph_matrix_cols(a);
    for (size_t j = dioph_matrix_next_nonzero(a, i, 0); j < n;
         j = dioph_matrix_next_nonzero(a, i, j + 1)) {
        dioph_view view;
        mpz_addmul(sums + j, dioph_matrix_view(&view, a, i, j), factor);
    }
}

/* A column of row i of `a` in which `sums` is nonzero, or SIZE_MAX. */
static size_t nonzero_sum(mpz_srcptr sums, const dioph_matrix *a, size_t i)
{
    const size_t n = dioph_matrix_cols(a);
    for (size_t j = dioph_matrix_next_nonzero(a, i, 0); j < n;
         j = dioph_matrix_next_nonzero(a, i, j + 1))
        if (mpz_sgn(sums + j))
            return j;
    return SIZE_MAX;
}

/* Touches only nonzeros. The sums are all zero again after each good vector. */
static dioph_status check_sparse_products(dioph_checker *checker, const dioph_matrix *a,
                                          const dioph_matrix *kernel)
{
    const size_t n = dioph_matrix_cols(a);
    DIOPH_SCOPED_MATRIX(columns);
    DIOPH_SCOPED_STORE(store);
    DIOPH_TRY(dioph_matrix_transpose(&columns, a));
    DIOPH_TRY(dioph_store_reset(&store, 1, dioph_matrix_rows(a), DIOPH_WIDTH_GMP));
    mpz_ptr sums = dioph_store_mpz(&store, 0);
    for (size_t k = 0; k < dioph_matrix_rows(kernel); k++) {
        DIOPH_TRY(
            dioph_progress(checker->ctx, "checking the kernel", k, dioph_matrix_rows(kernel)));
        const size_t first = dioph_matrix_next_nonzero(kernel, k, 0);
        for (size_t j = first; j < n; j = dioph_matrix_next_nonzero(kernel, k, j + 1)) {
            dioph_view view;
            add_row(sums, &columns, j, dioph_matrix_view(&view, kernel, k, j));
        }
        for (size_t j = first; j < n; j = dioph_matrix_next_nonzero(kernel, k, j + 1)) {
            const size_t row = nonzero_sum(sums, &columns, j);
            if (row != SIZE_MAX)
                return reject_kernel_vector(checker, k, row);
        }
    }
    return DIOPH_OK;
}

static dioph_status check_dense_products(dioph_checker *checker, const dioph_store *a,
                                         const dioph_store *kernel)
{
    DIOPH_SCOPED_STORE(sums);
    DIOPH_TRY(dioph_store_reset(&sums, 1, a->count, DIOPH_WIDTH_64));
    for (size_t k = 0; k < kernel->count; k++) {
        DIOPH_TRY(dioph_progress(checker->ctx, "checking the kernel", k, kernel->count));
        DIOPH_TRY(dioph_store_dots(&checker->ctx->arith, &sums, 0, a, 0, a->count, kernel, k));
        if (!dioph_store_is_zero(&sums, 0))
            return reject_kernel_vector(checker, k, dioph_leading(&sums, 0, 0));
    }
    return DIOPH_OK;
}

static dioph_status check_saturated(dioph_checker *checker, const dioph_matrix *kernel)
{
    DIOPH_SCOPED_MPZ(index);
    DIOPH_TRY(dioph_saturation_index(checker->ctx, index, kernel));
    if (mpz_sgn(index) == 0)
        return dioph_reject(checker, DIOPH_FAULT_DEPENDENT,
                            "the kernel vectors are linearly dependent");
    if (!mpz_fits_ulong_p(index))
        return dioph_reject(checker, DIOPH_FAULT_INCOMPLETE,
                            "the kernel vectors span a sublattice whose index has %zu bits",
                            dioph_mpz_bits(index));
    if (mpz_cmp_ui(index, 1) != 0)
        return dioph_reject(checker, DIOPH_FAULT_INCOMPLETE,
                            "the kernel vectors span a sublattice of index %lu", mpz_get_ui(index));
    return DIOPH_OK;
}

/* `kernel` has the right shape. The last `slack` columns of `a` do not count toward the rank. */
static dioph_status check_basis(dioph_checker *checker, const dioph_matrix *a,
                                const dioph_matrix *kernel, size_t slack)
{
    const size_t n = dioph_matrix_cols(a), count = dioph_matrix_rows(kernel);
    if (count > 0) {
        DIOPH_TRY(a->sparse || kernel->sparse
                      ? check_sparse_products(checker, a, kernel)
                      : check_dense_products(checker, &a->store, &kernel->store));
        DIOPH_TRY(check_saturated(checker, kernel));
    }
    size_t rank;
    DIOPH_TRY(dioph_bounded_rank(checker->ctx, &rank, a, n - count));
    if (rank + count != n)
        return dioph_reject(checker, DIOPH_FAULT_INCOMPLETE,
                            "the kernel has dimension %zu, but the basis has length %zu", n - rank,
                            count);
    return dioph_claimed_rank(checker, rank - slack);
}

static void row_dot(mpz_ptr out, const dioph_matrix *a, size_t i, const dioph_store *x, size_t k)
{
    mpz_set_ui(out, 0);
    for (size_t j = dioph_matrix_next_nonzero(a, i, 0); j < x->length;
         j = dioph_matrix_next_nonzero(a, i, j + 1)) {
        dioph_view left, right;
        mpz_addmul(out, dioph_matrix_view(&left, a, i, j), dioph_store_view(&right, x, k, j));
    }
}

static dioph_status check_particular(dioph_checker *checker, const dioph_matrix *a,
                                     const dioph_store *b, const dioph_store *x,
                                     mpz_srcptr denominator)
{
    DIOPH_SCOPED_MPZ(sum);
    for (size_t i = 0; i < b->length; i++) {
        dioph_view view;
        DIOPH_TRY(dioph_poll(checker->ctx));
        row_dot(sum, a, i, x, 0);
        mpz_submul(sum, dioph_store_view(&view, b, 0, i), denominator);
        if (mpz_sgn(sum))
            return dioph_reject(checker, DIOPH_FAULT_PARTICULAR,
                                "the particular solution does not satisfy row %zu", i + 1);
    }
    return DIOPH_OK;
}

static dioph_status check_canonical(dioph_checker *checker, dioph_store *kernel,
                                    const dioph_store *x, mpz_srcptr denominator)
{
    const bool rational = dioph_demands(checker, DIOPH_RATIONAL);
    DIOPH_TRY(dioph_check_hermite_shape(checker, kernel, false, "the kernel basis", "vector"));
    if (!x)
        return DIOPH_OK;
    for (size_t i = 0, j = 0; i < kernel->count; i++, j++) {
        dioph_view view, pivot;
        j = dioph_leading(kernel, i, j);
        mpz_srcptr entry = dioph_store_view(&view, x, 0, j);
        if (rational
                ? mpz_sgn(entry) != 0
                : mpz_sgn(entry) < 0 || mpz_cmp(entry, dioph_store_view(&pivot, kernel, i, j)) >= 0)
            return dioph_reject(checker, DIOPH_FAULT_FORM,
                                "entry %zu of the particular solution is not reduced by the kernel",
                                j + 1);
    }
    DIOPH_SCOPED_MPZ(gcd);
    mpz_set(gcd, denominator);
    dioph_row_gcd(gcd, x, 0);
    return mpz_cmp_ui(gcd, 1) == 0 ? DIOPH_OK
                                   : dioph_reject(checker, DIOPH_FAULT_FORM,
                                                  "the particular solution is not in lowest terms");
}

/* The properties that the flags ask of the claimed kernel, and of `x` unless it is NULL. */
static dioph_status check_style(dioph_checker *checker, const dioph_store *x,
                                mpz_srcptr denominator)
{
    if (!dioph_demands(checker, DIOPH_CANONICAL | DIOPH_REDUCE))
        return DIOPH_OK;
    DIOPH_SCOPED_STORE(kernel);
    DIOPH_TRY(dioph_claimed_rows(checker, &kernel, checker->claim.kernel, DIOPH_ANY_COUNT,
                                 dioph_matrix_cols(checker->a), "the kernel basis"));
    return dioph_demands(checker, DIOPH_CANONICAL)
               ? check_canonical(checker, &kernel, x, denominator)
               : dioph_check_reduced(checker, &kernel, x, "the kernel basis");
}

/* Columns from `unknowns` on are slack, one for each congruence. */
static dioph_status check_certificate(dioph_checker *checker, const dioph_matrix *a,
                                      const dioph_store *b, const dioph_store *y, mpz_srcptr d)
{
    const size_t n = dioph_matrix_cols(a), unknowns = dioph_matrix_cols(checker->a);
    const bool rational = dioph_demands(checker, DIOPH_RATIONAL);
    DIOPH_SCOPED_STORE(store);
    DIOPH_TRY(dioph_store_reset(&store, 1, n + 1, DIOPH_WIDTH_GMP));
    mpz_ptr sums = dioph_store_mpz(&store, 0);
    for (size_t i = dioph_leading(y, 0, 0); i < y->length; i = dioph_leading(y, 0, i + 1)) {
        dioph_view view;
        DIOPH_TRY(dioph_poll(checker->ctx));
        add_row(sums, a, i, dioph_store_view(&view, y, 0, i));
    }
    for (size_t j = 0; j < n; j++) {
        if (rational ? mpz_sgn(sums + j) == 0 : mpz_divisible_p(sums + j, d))
            continue;
        if (j >= unknowns)
            return dioph_reject(
                checker, DIOPH_FAULT_CERTIFICATE,
                "the certificate times the modulus of congruence %zu is not an integer",
                j - unknowns + 1);
        return dioph_reject(checker, DIOPH_FAULT_CERTIFICATE, "entry %zu of y A is not %s", j + 1,
                            rational ? "zero" : "an integer");
    }
    dioph_store_dot(&checker->ctx->arith, sums + n, y, 0, b, 0);
    return mpz_divisible_p(sums + n, d)
               ? dioph_reject(checker, DIOPH_FAULT_CERTIFICATE, "y b is an integer")
               : DIOPH_OK;
}

/* A claim without a certificate stands only if one can be found, and passes the same check. */
static dioph_status check_unsolvable(dioph_checker *checker, const dioph_matrix *a,
                                     const dioph_store *b)
{
    DIOPH_SCOPED_STORE(y);
    DIOPH_SCOPED_STORE(found);
    DIOPH_SCOPED_MPZ(d);
    if (checker->claim.certificate || dioph_demands(checker, DIOPH_CERTIFICATE)) {
        DIOPH_TRY(dioph_claimed_vector(checker, &y, checker->claim.certificate, b->length,
                                       "the certificate"));
        DIOPH_TRY(dioph_claimed_denominator(checker, d));
        return check_certificate(checker, a, b, &y, d);
    }
    DIOPH_TRY(dioph_find_certificate(checker->ctx, &y, &found, a, b,
                                     dioph_demands(checker, DIOPH_RATIONAL)));
    dioph_store_get(d, &found, 0, 0);
    if (mpz_sgn(d) == 0)
        return dioph_reject(checker, DIOPH_FAULT_SOLVABLE, "the system has a solution");
    return check_certificate(checker, a, b, &y, d);
}

static dioph_status read_solution(dioph_checker *checker, dioph_store *x, mpz_ptr denominator)
{
    const size_t n = dioph_matrix_cols(checker->a);
    const dioph_claim *claim = &checker->claim;
    DIOPH_TRY(dioph_claimed_vector(checker, x, claim->particular, n, "the particular solution"));
    DIOPH_TRY(dioph_claimed_shape(checker, claim->kernel, DIOPH_ANY_COUNT, n, "the kernel basis"));
    mpz_set_ui(denominator, 1);
    if (claim->denominator)
        DIOPH_TRY(dioph_claimed_denominator(checker, denominator));
    if (mpz_cmp_ui(denominator, 1) != 0 && !dioph_demands(checker, DIOPH_RATIONAL))
        return dioph_reject(checker, DIOPH_FAULT_PARTICULAR,
                            "an integer solution has a denominator");
    return DIOPH_OK;
}

static dioph_status check_solve(dioph_checker *checker)
{
    const dioph_matrix *a = checker->a;
    DIOPH_SCOPED_STORE(scratch);
    DIOPH_SCOPED_STORE(x);
    DIOPH_SCOPED_MPZ(denominator);
    const dioph_store *b;
    DIOPH_TRY(
        dioph_matrix_vector(checker->ctx, &b, &scratch, checker->b, dioph_matrix_rows(a), "b"));
    if (checker->claim.unsolvable)
        return check_unsolvable(checker, a, b);
    DIOPH_TRY(read_solution(checker, &x, denominator));
    DIOPH_TRY(check_particular(checker, a, b, &x, denominator));
    DIOPH_TRY(check_basis(checker, a, checker->claim.kernel, 0));
    /* A fraction has no integer multiples of the kernel to be judged by. */
    const bool fraction = mpz_cmp_ui(denominator, 1) != 0 && dioph_demands(checker, DIOPH_REDUCE);
    return check_style(checker, fraction ? NULL : &x, denominator);
}

static dioph_status check_kernel(dioph_checker *checker)
{
    const dioph_matrix *a = checker->a, *kernel = checker->claim.kernel;
    DIOPH_TRY(dioph_claimed_shape(checker, kernel, DIOPH_ANY_COUNT, dioph_matrix_cols(a),
                                  "the kernel basis"));
    DIOPH_TRY(check_basis(checker, a, kernel, 0));
    return check_style(checker, NULL, NULL);
}

/* Appends to each vector its slack, (b - A x) / modulus; `b` is NULL for zero. Where that is not
 * exact, the vector then fails the equation. */
static dioph_status add_slack(dioph_context *ctx, dioph_store *vectors,
                              const dioph_slack_system *system, const dioph_store *b)
{
    DIOPH_SCOPED_MPZ(sum);
    DIOPH_TRY(dioph_store_resize(vectors, vectors->count, system->a.store.length));
    for (size_t k = 0; k < vectors->count; k++) {
        DIOPH_TRY(dioph_poll(ctx));
        for (size_t i = 0, slack = system->unknowns; i < system->b.length; i++) {
            if (dioph_store_sign(&system->moduli, 0, i) == 0)
                continue;
            dioph_view view;
            dioph_store_dot(&ctx->arith, sum, &system->a.store, i, vectors, k);
            mpz_neg(sum, sum);
            if (b)
                mpz_add(sum, sum, dioph_store_view(&view, b, 0, i));
            mpz_tdiv_q(sum, sum, dioph_store_view(&view, &system->moduli, 0, i));
            DIOPH_TRY(dioph_store_assign(&ctx->arith, vectors, k, slack++, sum));
        }
    }
    return DIOPH_OK;
}

static dioph_status check_solve_mod(dioph_checker *checker)
{
    dioph_context *ctx = checker->ctx;
    DIOPH_SCOPED(dioph_slack_free) dioph_slack_system system = {0};
    DIOPH_SCOPED_MATRIX(kernel);
    DIOPH_SCOPED_STORE(x);
    DIOPH_SCOPED_MPZ(one);
    DIOPH_TRY(dioph_slack_build(ctx, &system, checker->a, checker->b, checker->moduli));
    const size_t n = system.unknowns;
    if (checker->claim.unsolvable)
        return check_unsolvable(checker, &system.a, &system.b);
    DIOPH_TRY(read_solution(checker, &x, one));
    DIOPH_TRY(add_slack(ctx, &x, &system, &system.b));
    DIOPH_TRY(check_particular(checker, &system.a, &system.b, &x, one));
    DIOPH_TRY(dioph_claimed_rows(checker, &kernel.store, checker->claim.kernel, DIOPH_ANY_COUNT, n,
                                 "the kernel basis"));
    DIOPH_TRY(add_slack(ctx, &kernel.store, &system, NULL));
    DIOPH_TRY(check_basis(checker, &system.a, &kernel, system.a.store.length - n));
    DIOPH_TRY(dioph_store_resize(&x, 1, n));
    return check_style(checker, &x, one);
}

dioph_status dioph_verify_solve(dioph_context *ctx, dioph_verdict *verdict,
                                const dioph_claim *claim, const dioph_matrix *a,
                                const dioph_matrix *b)
{
    return dioph_run_check((dioph_checker){.ctx = ctx, .verdict = verdict, .a = a, .b = b}, claim,
                           check_solve);
}

dioph_status dioph_verify_solve_mod(dioph_context *ctx, dioph_verdict *verdict,
                                    const dioph_claim *claim, const dioph_matrix *a,
                                    const dioph_matrix *b, const dioph_matrix *moduli)
{
    return dioph_run_check(
        (dioph_checker){.ctx = ctx, .verdict = verdict, .a = a, .b = b, .moduli = moduli}, claim,
        check_solve_mod);
}

dioph_status dioph_verify_kernel(dioph_context *ctx, dioph_verdict *verdict,
                                 const dioph_claim *claim, const dioph_matrix *a)
{
    return dioph_run_check((dioph_checker){.ctx = ctx, .verdict = verdict, .a = a}, claim,
                           check_kernel);
}
