/* Changes to the system, as updates of its factorisation.
 *
 * The general ones take one vector out of the echelon, so that the change touches no other, and
 * then put it back. While it is out, this "loose" vector is the last of `pivots` and `images`. */
#include "solver/incremental/basis.h"

#include "solver/rosser/rosser.h"

static dioph_status append(dioph_store *store, const dioph_store *from, size_t i)
{
    DIOPH_TRY(dioph_store_resize(store, store->count + 1, store->length));
    return dioph_store_copy_entries(store, store->count - 1, 0, from, i, 0, store->length);
}

static dioph_status drop_last(dioph_store *store)
{
    return dioph_store_resize(store, store->count - 1, store->length);
}

static dioph_status drop_entry(dioph_store *store, size_t j)
{
    for (; j + 1 < store->length; j++)
        dioph_store_swap_entries(store, j, j + 1);
    return dioph_store_resize(store, store->count, store->length - 1);
}

/* The others keep their order. */
static void move_pivot(dioph_basis *basis, size_t from, size_t to)
{
    while (from != to) {
        const size_t next = from < to ? from + 1 : from - 1;
        dioph_store_swap(&basis->pivots, from, next);
        dioph_store_swap(&basis->images, from, next);
        from = next;
    }
}

static void negate_pivot(dioph_basis *basis, size_t k)
{
    dioph_store_negate(&basis->pivots, k);
    dioph_store_negate(&basis->images, k);
}

/* A linear function is scratch->gcd > 0 on pivot `keeper` and scratch->value on pivot `other`.
 * Combines the two so that it is their gcd on the first and zero on the second. The new second is a
 * positive multiple of the old one plus a multiple of the first. */
static dioph_status gather_gcd(const dioph_basis_job *job, size_t keeper, size_t other)
{
    dioph_arith *arith = &job->ctx->arith;
    dioph_basis_scratch *z = job->scratch;
    dioph_store *pivots = &job->basis->pivots, *images = &job->basis->images;
    if (mpz_divisible_p(z->value, z->gcd)) {
        mpz_divexact(z->value, z->value, z->gcd);
        DIOPH_TRY(dioph_store_submul(arith, pivots, other, pivots, keeper, z->value));
        return dioph_store_submul(arith, images, other, images, keeper, z->value);
    }
    mpz_swap(z->quotient, z->gcd);
    mpz_gcdext(z->gcd, z->s, z->t, z->quotient, z->value);
    mpz_divexact(z->quotient, z->quotient, z->gcd);
    mpz_divexact(z->value, z->value, z->gcd);
    mpz_neg(z->value, z->value);
    DIOPH_TRY(dioph_store_combine(arith, pivots, keeper, other, z->s, z->t, z->value, z->quotient));
    return dioph_store_combine(arith, images, keeper, other, z->s, z->t, z->value, z->quotient);
}

/* Puts the loose vector back: as a pivot, or in the kernel if the others cancel its image. */
static dioph_status insert_loose(const dioph_basis_job *job)
{
    dioph_basis *basis = job->basis;
    const size_t loose = basis->pivots.count - 1;
    basis->hermite = false;
    for (size_t row = 0, k = 0; row < basis->images.length; row++) {
        const bool has_pivot = k < loose && dioph_store_sign(&basis->images, k, row) != 0;
        const int sign = dioph_store_sign(&basis->images, loose, row);
        if (sign != 0 && !has_pivot) {
            if (sign < 0)
                negate_pivot(basis, loose);
            move_pivot(basis, loose, k);
            return DIOPH_OK;
        }
        if (sign != 0) {
            dioph_store_get(job->scratch->gcd, &basis->images, k, row);
            dioph_store_get(job->scratch->value, &basis->images, loose, row);
            DIOPH_TRY(gather_gcd(job, k, loose));
        }
        k += has_pivot;
    }
    DIOPH_TRY(append(&basis->kernel, &basis->pivots, loose));
    DIOPH_TRY(drop_last(&basis->pivots));
    return drop_last(&basis->images);
}

/* One step of MGRA, on the row rows[i] and, unless `rhs` is NULL, on the point. The kernel vector
 * that is left with the gcd, if any, becomes the last pivot, with a zero image. scratch->gcd and
 * scratch->value get the gcd (or zero) and the row's new residual. */
static dioph_status restrict_kernel(const dioph_basis_job *job, const dioph_store *rows, size_t i,
                                    mpz_srcptr rhs)
{
    dioph_context *ctx = job->ctx;
    dioph_basis *basis = job->basis;
    dioph_store *kernel = &basis->kernel, *top = &job->scratch->top;
    const size_t live = kernel->count;
    uint64_t steps;
    DIOPH_TRY(append(kernel, &basis->point, 0));
    DIOPH_TRY(dioph_store_start(&ctx->arith, top, 1, live + 1));
    DIOPH_TRY(dioph_store_dots(&ctx->arith, top, 0, kernel, 0, live + (rhs != NULL), rows, i));
    if (rhs) {
        dioph_view view;
        mpz_sub(job->scratch->value, dioph_store_view(&view, top, 0, live), rhs);
        DIOPH_TRY(dioph_store_assign(&ctx->arith, top, 0, live, job->scratch->value));
    }
    DIOPH_TRY(dioph_rosser_row(ctx, &steps, kernel, live, live, top));
    DIOPH_TRY(dioph_store_copy_entries(&basis->point, 0, 0, kernel, live, 0, kernel->length));
    DIOPH_TRY(drop_last(kernel));
    dioph_store_get(job->scratch->value, top, 0, live);
    mpz_set_ui(job->scratch->gcd, 0);
    if (steps == 0)
        return DIOPH_OK;
    dioph_store_get(job->scratch->gcd, top, 0, live - 1);
    DIOPH_TRY(append(&basis->pivots, kernel, live - 1));
    DIOPH_TRY(dioph_store_resize(&basis->images, basis->pivots.count, basis->images.length));
    return drop_last(kernel);
}

/* Makes f zero on every basis vector but one, which is left loose with f = scratch->gcd > 0; that
 * is zero, with nothing loose, if f is. Going up from the last pivot keeps the echelon, since the
 * loose image always starts later than the one that it is mixed into. */
static dioph_status isolate(const dioph_basis_job *job, const dioph_store *f)
{
    dioph_basis *basis = job->basis;
    dioph_basis_scratch *z = job->scratch;
    const size_t rank = basis->pivots.count;
    DIOPH_TRY(restrict_kernel(job, f, 0, NULL));
    for (size_t k = rank; k-- > 0;) {
        dioph_store_dot(&job->ctx->arith, z->value, &basis->pivots, k, f, 0);
        if (mpz_sgn(z->value) == 0)
            continue;
        if (mpz_sgn(z->gcd) != 0) {
            DIOPH_TRY(gather_gcd(job, basis->pivots.count - 1, k));
            continue;
        }
        if (mpz_sgn(z->value) < 0)
            negate_pivot(basis, k);
        mpz_abs(z->gcd, z->value);
        move_pivot(basis, k, rank - 1);
    }
    basis->hermite = false;
    return DIOPH_OK;
}

static dioph_status settle(const dioph_basis_job *job)
{
    DIOPH_TRY(dioph_basis_reduce_images(job));
    DIOPH_TRY(dioph_basis_substitute(job, &job->basis->point, &job->basis->residual, 0, 0));
    return dioph_basis_keep_small(job, 3);
}

dioph_status dioph_basis_add_equation(const dioph_basis_job *job, const dioph_store *rows,
                                      const dioph_store *b, size_t i)
{
    dioph_arith *arith = &job->ctx->arith;
    dioph_basis *basis = job->basis;
    dioph_store *values = &job->scratch->top;
    const size_t m = basis->residual.length;
    dioph_view view;
    DIOPH_TRY(restrict_kernel(job, rows, i, dioph_store_view(&view, b, 0, i)));
    const size_t rank = basis->pivots.count;
    DIOPH_TRY(dioph_store_resize(&basis->residual, 1, m + 1));
    DIOPH_TRY(dioph_store_assign(arith, &basis->residual, 0, m, job->scratch->value));
    DIOPH_TRY(dioph_store_resize(&basis->images, rank, m + 1));
    DIOPH_TRY(dioph_store_start(arith, values, 1, rank));
    DIOPH_TRY(dioph_store_dots(arith, values, 0, &basis->pivots, 0, rank, rows, i));
    for (size_t k = 0; k < rank; k++)
        DIOPH_TRY(
            dioph_store_assign(arith, &basis->images, k, m, dioph_store_view(&view, values, 0, k)));
    basis->hermite &= mpz_sgn(job->scratch->gcd) == 0;
    return dioph_basis_keep_small(job, 3);
}

dioph_status dioph_basis_drop_equation(const dioph_basis_job *job, size_t equation)
{
    dioph_basis *basis = job->basis;
    DIOPH_TRY(dioph_basis_require_hermite(job));
    size_t k = 0; /* the first pivot that starts at the equation or later */
    for (size_t row = 0; row < equation && k < basis->images.count; row++)
        k += dioph_store_sign(&basis->images, k, row) != 0;
    const bool loses_pivot =
        k < basis->images.count && dioph_store_sign(&basis->images, k, equation) != 0;
    DIOPH_TRY(drop_entry(&basis->images, equation));
    DIOPH_TRY(drop_entry(&basis->residual, equation));
    if (loses_pivot) {
        move_pivot(basis, k, basis->pivots.count - 1);
        DIOPH_TRY(insert_loose(job));
    }
    return settle(job);
}

dioph_status dioph_basis_add_variable(const dioph_basis_job *job, const dioph_store *column)
{
    dioph_basis *basis = job->basis;
    DIOPH_TRY(dioph_basis_require_hermite(job));
    const size_t n = basis->point.length, rank = basis->pivots.count;
    DIOPH_TRY(dioph_check_memory(&job->ctx->arith, n + 1, n + 1, sizeof(dioph_i64)));
    DIOPH_TRY(dioph_store_resize(&basis->kernel, basis->kernel.count, n + 1));
    DIOPH_TRY(dioph_store_resize(&basis->point, 1, n + 1));
    DIOPH_TRY(dioph_store_resize(&basis->pivots, rank + 1, n + 1));
    DIOPH_TRY(dioph_store_set_i64(&basis->pivots, rank, n, 1));
    DIOPH_TRY(append(&basis->images, column, 0));
    DIOPH_TRY(insert_loose(job));
    return settle(job);
}

/* The vectors with a zero in that place are a basis for the smaller system. */
dioph_status dioph_basis_drop_variable(const dioph_basis_job *job, size_t variable)
{
    dioph_arith *arith = &job->ctx->arith;
    dioph_basis *basis = job->basis;
    dioph_basis_scratch *z = job->scratch;
    DIOPH_TRY(dioph_basis_require_hermite(job));
    DIOPH_TRY(dioph_store_start(arith, &z->vector, 1, basis->point.length));
    DIOPH_TRY(dioph_store_set_i64(&z->vector, 0, variable, 1));
    DIOPH_TRY(isolate(job, &z->vector));
    const size_t loose = basis->pivots.count - 1; /* it has a 1 there, as the basis spans Z^n */
    dioph_store_get(z->value, &basis->point, 0, variable);
    DIOPH_TRY(dioph_store_submul(arith, &basis->point, 0, &basis->pivots, loose, z->value));
    DIOPH_TRY(dioph_store_submul(arith, &basis->residual, 0, &basis->images, loose, z->value));
    DIOPH_TRY(drop_last(&basis->pivots));
    DIOPH_TRY(drop_last(&basis->images));
    DIOPH_TRY(drop_entry(&basis->kernel, variable));
    DIOPH_TRY(drop_entry(&basis->pivots, variable));
    DIOPH_TRY(drop_entry(&basis->point, variable));
    return settle(job);
}

dioph_status dioph_basis_rank_one(const dioph_basis_job *job, const dioph_store *u,
                                  const dioph_store *v)
{
    dioph_arith *arith = &job->ctx->arith;
    dioph_basis *basis = job->basis;
    dioph_basis_scratch *z = job->scratch;
    if (dioph_store_is_zero(v, 0))
        return DIOPH_OK;
    DIOPH_TRY(dioph_basis_require_hermite(job));
    DIOPH_TRY(isolate(job, v));
    mpz_neg(z->gcd, z->gcd);
    DIOPH_TRY(dioph_store_submul(arith, &basis->images, basis->images.count - 1, u, 0, z->gcd));
    dioph_store_dot(arith, z->value, &basis->point, 0, v, 0);
    mpz_neg(z->value, z->value);
    DIOPH_TRY(dioph_store_submul(arith, &basis->residual, 0, u, 0, z->value));
    DIOPH_TRY(insert_loose(job));
    return settle(job);
}

dioph_status dioph_basis_solve(const dioph_basis_job *job, dioph_store *point,
                               dioph_store *residual, const dioph_store *b)
{
    DIOPH_TRY(dioph_store_start(&job->ctx->arith, point, 1, job->basis->pivots.length));
    DIOPH_TRY(dioph_store_start_copy(&job->ctx->arith, residual, b));
    dioph_store_negate(residual, 0);
    return dioph_basis_substitute(job, point, residual, 0, 0);
}
