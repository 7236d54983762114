#include "solver/verify/invariants.h"

#include "solver/forms/echelon.h"
#include "solver/forms/plain_residue.h"
#include "solver/forms/units.h"
#include "solver/modular/modular.h"

enum { PROBES = 3, PROBE_BITS = 4 };

dioph_status dioph_bounded_rank(dioph_context *ctx, size_t *rank, const dioph_matrix *a,
                                size_t bound)
{
    DIOPH_SCOPED(dioph_units_free) dioph_units units = {0};
    DIOPH_SCOPED(dioph_profile_free) dioph_profile profile = {0};
    dioph_plain_residue residue;
    DIOPH_TRY(dioph_eliminate_units(ctx, &units, a, 0));
    DIOPH_TRY(dioph_plain_eliminate(ctx, &residue, &units.core));
    *rank = units.pivots + residue.rank;
    if (*rank == bound)
        return DIOPH_OK;
    DIOPH_TRY(dioph_rank_profile(ctx, &profile, &units.core));
    *rank = units.pivots + profile.rank;
    return DIOPH_OK;
}

static dioph_status confirm_determinant(dioph_context *ctx, mpz_srcptr det, const dioph_store *a)
{
    dioph_plain_residue residue;
    DIOPH_TRY(dioph_plain_eliminate(ctx, &residue, a));
    return residue.det == mpz_fdiv_ui(det, DIOPH_PLAIN_PRIME)
               ? DIOPH_OK
               : dioph_fail(ctx, DIOPH_ERR_INTERNAL, "two determinants of one matrix differ");
}

dioph_status dioph_confirmed_determinant(dioph_context *ctx, mpz_ptr det, const dioph_store *a)
{
    DIOPH_TRY(dioph_determinant(ctx, det, a));
    return confirm_determinant(ctx, det, a);
}

/* Confirms B X = det R, exactly. `r` is used up. */
static dioph_status confirm_solution(dioph_context *ctx, const dioph_store *b, const dioph_store *x,
                                     mpz_srcptr det, dioph_store *r)
{
    DIOPH_SCOPED_STORE(product);
    DIOPH_TRY(dioph_multiply(ctx, &product, b, x));
    for (size_t i = 0; i < r->count; i++)
        DIOPH_TRY(dioph_store_scale(&ctx->arith, r, i, det));
    return dioph_store_equal(&product, r)
               ? confirm_determinant(ctx, det, b)
               : dioph_fail(ctx, DIOPH_ERR_INTERNAL, "an adjugate solution is wrong");
}

/* A multiple of the index, and seldom a large one. If B is a nonsingular block and R holds
 * combinations of the other columns, each entry of adj(B) R is a combination of minors. */
static dioph_status gcd_of_some_minors(dioph_context *ctx, mpz_ptr gcd, mpz_ptr det,
                                       const dioph_store *a, const size_t *cols)
{
    const size_t k = a->count, others = a->length - k;
    DIOPH_SCOPED_STORE(b);
    DIOPH_SCOPED_STORE(r);
    DIOPH_SCOPED_STORE(x);
    DIOPH_TRY(dioph_select(&ctx->arith, &r, a, dioph_first(k), (dioph_indices){cols + k, others}));
    if (others > PROBES) {
        DIOPH_TRY(dioph_scrambled(&x, PROBES, others, PROBE_BITS, 0));
        DIOPH_TRY(dioph_store_mul_transposed(&ctx->arith, &b, &r, &x));
        dioph_store_exchange(&r, &b);
    }
    DIOPH_TRY(dioph_select(&ctx->arith, &b, a, dioph_first(k), (dioph_indices){cols, k}));
    DIOPH_TRY(dioph_adjugate_solve(ctx, det, &x, &b, &r));
    DIOPH_TRY(confirm_solution(ctx, &b, &x, det, &r));
    mpz_abs(gcd, det);
    for (size_t i = 0; i < k; i++)
        dioph_row_gcd(gcd, &x, i);
    return DIOPH_OK;
}

/* A divisor of `gcd` with the same primes. Where B has many invariant factors, the denominator of
 * B^-1 R is far below both `gcd` and det B, and usually has all their primes. */
static void same_primes(mpz_ptr out, mpz_srcptr gcd, mpz_srcptr det)
{
    DIOPH_SCOPED_MPZ(rest);
    mpz_divexact(out, det, gcd);
    mpz_gcd(out, out, gcd);
    mpz_powm_ui(rest, out, dioph_mpz_bits(gcd), gcd);
    mpz_gcd(rest, rest, gcd);
    mpz_divexact(rest, gcd, rest);
    mpz_mul(out, out, rest);
}

/* The index in Z^k of the lattice that the columns generate with modulus times the unit vectors. */
static dioph_status index_modulo(dioph_context *ctx, mpz_ptr index, const dioph_store *a,
                                 mpz_srcptr modulus)
{
    DIOPH_SCOPED_STORE(columns);
    DIOPH_SCOPED_STORE(form);
    DIOPH_TRY(dioph_store_transpose(&columns, a));
    DIOPH_TRY(dioph_hermite_mod(ctx, &form, &columns, modulus));
    dioph_pivot_product(index, &form);
    return DIOPH_OK;
}

static dioph_status dense_index(dioph_context *ctx, mpz_ptr index, const dioph_store *a)
{
    DIOPH_SCOPED(dioph_profile_free) dioph_profile profile = {0};
    DIOPH_SCOPED_MPZ(gcd);
    DIOPH_SCOPED_MPZ(det);
    DIOPH_SCOPED_MPZ(modulus);
    DIOPH_TRY(dioph_echelon_mod(ctx, &profile, NULL, a, dioph_prime_below(DIOPH_PRIME_LIMIT)));
    if (profile.rank < a->count)
        DIOPH_TRY(dioph_rank_profile(ctx, &profile, a));
    mpz_set_ui(index, 0);
    if (profile.rank < a->count)
        return DIOPH_OK;
    DIOPH_TRY(gcd_of_some_minors(ctx, gcd, det, a, profile.cols));
    mpz_set(index, gcd);
    if (mpz_cmp_ui(gcd, 1) == 0)
        return DIOPH_OK;
    /* Its primes decide whether the index is 1; any other value takes the whole multiple. */
    same_primes(modulus, gcd, det);
    DIOPH_TRY(index_modulo(ctx, index, a, modulus));
    return mpz_cmp_ui(index, 1) == 0 || mpz_cmp(modulus, gcd) == 0
               ? DIOPH_OK
               : index_modulo(ctx, index, a, gcd);
}

/* A unit pivot takes a row and a column away and leaves the index as it was. That settles nearly
 * all of a sparse or triangular basis, however large its other entries. */
dioph_status dioph_saturation_index(dioph_context *ctx, mpz_ptr index, const dioph_matrix *rows)
{
    DIOPH_SCOPED(dioph_units_free) dioph_units units = {0};
    DIOPH_TRY(dioph_eliminate_units(ctx, &units, rows, 0));
    const bool no_zero_row = units.pivots + units.core.count == dioph_matrix_rows(rows);
    mpz_set_ui(index, no_zero_row);
    return no_zero_row && units.core.count > 0 ? dense_index(ctx, index, &units.core) : DIOPH_OK;
}
