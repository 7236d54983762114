/* On independent rows, A = [B | N] with B square. Let y be the free unknowns, and then the multiple
 * of b. The other unknowns are x = B^-1 [-N | b] y, and must be integers. So c x must be one, for a
 * scrambled row c: that is one congruence, and it costs one linear solve. Its lattice is shortened,
 * and only then is x computed, at the precision of short vectors. The lattice holds every solution,
 * and has no other point if each x is integral. Fractions show the congruences that c missed. */
#include "solver/lattice/probe.h"

#include "solver/lattice/combine.h"
#include "solver/lattice/feed.h"
#include "solver/modular/system.h"

typedef struct probe {
    dioph_profile profile;
    dioph_store block, sides; /* B, and [-N | b] */
    dioph_store y, x;         /* a row for each vector of the kernel, and last the solution */
    dioph_store turned, column, congruence, change;
    mpz_t denominator, number;
} probe;

static void init_probe(void *memory)
{
    probe *work = memory;
    mpz_inits(work->denominator, work->number, NULL);
}

static void release_probe(void *memory)
{
    probe *work = memory;
    dioph_store *stores[] = {&work->block,  &work->sides,  &work->y,          &work->x,
                             &work->turned, &work->column, &work->congruence, &work->change};
    for (size_t k = 0; k < sizeof stores / sizeof *stores; k++)
        dioph_store_free(stores[k]);
    dioph_profile_free(&work->profile);
    mpz_clears(work->denominator, work->number, NULL);
}

/* The length of the run of consecutive numbers that starts the list. */
static size_t run_length(const size_t *places, size_t count)
{
    size_t length = 1;
    while (length < count && places[length] == places[0] + length)
        length++;
    return length;
}

/* Copies `count` entries between vector i of `part` and these places in vector k of `whole`. */
static dioph_status copy_places(dioph_store *part, size_t i, dioph_store *whole, size_t k,
                                const size_t *places, size_t count, bool gather)
{
    for (size_t j = 0, run; j < count; j += run) {
        run = run_length(places + j, count - j);
        DIOPH_TRY(gather ? dioph_store_copy_entries(part, i, j, whole, k, places[j], run)
                         : dioph_store_copy_entries(whole, k, places[j], part, i, j, run));
    }
    return DIOPH_OK;
}

static dioph_status split_system(dioph_context *ctx, probe *work, const dioph_store *a,
                                 const dioph_store *b)
{
    const size_t rank = work->profile.rank, free = a->length - rank, *cols = work->profile.cols;
    DIOPH_TRY(dioph_store_start(&ctx->arith, &work->block, rank, rank));
    DIOPH_TRY(dioph_store_start(&ctx->arith, &work->sides, rank, free + 1));
    for (size_t i = 0; i < rank; i++) {
        const size_t row = work->profile.rows[i];
        DIOPH_TRY(copy_places(&work->block, i, (dioph_store *)a, row, cols, rank, true));
        DIOPH_TRY(copy_places(&work->sides, i, (dioph_store *)a, row, cols + rank, free, true));
        dioph_store_negate(&work->sides, i);
        DIOPH_TRY(dioph_store_copy_entries(&work->sides, i, free, b, 0, row, 1));
    }
    return DIOPH_OK;
}

/* c B^-1 [-N | b], as numerators and their denominator. */
static dioph_status find_congruence(dioph_context *ctx, probe *work)
{
    DIOPH_TRY(dioph_store_reset(&work->column, work->block.count, 1, DIOPH_WIDTH_64));
    dioph_u64 state = 0;
    for (size_t i = 0; i < work->block.count; i++)
        dioph_store_i64(&work->column, i)[0] = dioph_scramble(&state);
    DIOPH_TRY(dioph_store_transpose(&work->turned, &work->block));
    DIOPH_TRY(dioph_rational_solve(ctx, work->denominator, &work->x, &work->turned, &work->column));
    DIOPH_TRY(dioph_store_transpose(&work->turned, &work->sides));
    DIOPH_TRY(dioph_combine_stores(ctx, &work->column, &work->turned, &work->x));
    return dioph_store_transpose(&work->congruence, &work->column);
}

/* The Hermite basis of the congruence. Only its last vector has a multiple of b, so the system is
 * unsolvable unless that is 1. */
static dioph_status solve_congruence(dioph_context *ctx, probe *work, dioph_store *basis,
                                     bool *solvable)
{
    DIOPH_TRY(dioph_congruence_lattice(ctx, basis, &work->congruence, work->denominator));
    *solvable = dioph_store_range_bits(basis, basis->count - 1, basis->length - 1, 1) == 1;
    return DIOPH_OK;
}

/* Shortens y, and finds x as numerators and their denominator. */
static dioph_status lift(dioph_context *ctx, probe *work)
{
    const size_t free = work->y.count - 1;
    DIOPH_TRY(dioph_feed_columns(ctx, (dioph_span){&work->y, 0, free, free},
                                 (dioph_span){&work->y, free, 1, free}, ctx->options.delta));
    DIOPH_TRY(dioph_store_transpose(&work->turned, &work->y));
    DIOPH_TRY(dioph_combine_stores(ctx, &work->change, &work->sides, &work->turned));
    const size_t bits =
        dioph_store_bits_fast(&ctx->arith, &work->y) + dioph_bits_u64(work->block.count);
    DIOPH_TRY(dioph_short_solve(ctx, work->denominator, &work->turned, &work->block, &work->change,
                                bits));
    return dioph_store_transpose(&work->x, &work->turned);
}

/* Multiplies the vectors, in place, by a lower triangular matrix that is mostly the identity. */
static dioph_status change_basis(dioph_context *ctx, probe *work, dioph_store *vectors)
{
    for (size_t i = vectors->count; i-- > 0;) {
        dioph_store_get(work->number, &work->change, i, i);
        if (mpz_cmp_ui(work->number, 1) != 0)
            DIOPH_TRY(dioph_store_scale(&ctx->arith, vectors, i, work->number));
        for (size_t k = 0; k < i; k++) {
            if (dioph_store_sign(&work->change, i, k) == 0)
                continue;
            dioph_store_get(work->number, &work->change, i, k);
            mpz_neg(work->number, work->number);
            DIOPH_TRY(dioph_store_submul(&ctx->arith, vectors, i, vectors, k, work->number));
        }
        DIOPH_TRY(dioph_poll(ctx));
    }
    return DIOPH_OK;
}

static bool is_integral(const probe *work, size_t j)
{
    const bool words = work->x.width == DIOPH_WIDTH_64 && mpz_fits_slong_p(work->denominator);
    const long divisor = mpz_get_si(work->denominator);
    for (size_t i = 0; i < work->x.count; i++) {
        dioph_view view;
        if (words ? dioph_store_i64(&work->x, i)[j] % divisor != 0
                  : !mpz_divisible_p(dioph_store_view(&view, &work->x, i, j), work->denominator))
            return false;
    }
    return true;
}

/* Passes to the sublattice on which x is integral, one unknown at a time. */
static dioph_status clear_fractions(dioph_context *ctx, probe *work, bool *solvable)
{
    if (mpz_cmp_ui(work->denominator, 1) == 0)
        return DIOPH_OK;
    for (size_t j = 0; j < work->x.length; j++) {
        if (is_integral(work, j))
            continue;
        DIOPH_TRY(dioph_store_start(&ctx->arith, &work->congruence, 1, work->x.count));
        for (size_t i = 0; i < work->x.count; i++)
            DIOPH_TRY(dioph_store_copy_entries(&work->congruence, 0, i, &work->x, i, j, 1));
        DIOPH_TRY(solve_congruence(ctx, work, &work->change, solvable));
        if (!*solvable)
            return DIOPH_OK;
        DIOPH_TRY(change_basis(ctx, work, &work->x));
        DIOPH_TRY(change_basis(ctx, work, &work->y));
    }
    for (size_t i = 0; i < work->x.count; i++)
        dioph_store_divexact(&work->x, i, work->denominator);
    return DIOPH_OK;
}

/* `count` whole vectors, from their parts. */
static dioph_status assemble(dioph_context *ctx, dioph_store *out, probe *work, size_t first,
                             size_t count)
{
    const size_t rank = work->profile.rank, free = work->y.count - 1, *cols = work->profile.cols;
    DIOPH_TRY(dioph_store_start(&ctx->arith, out, count, rank + free));
    for (size_t i = 0; i < count; i++) {
        DIOPH_TRY(copy_places(&work->x, first + i, out, i, cols, rank, false));
        DIOPH_TRY(copy_places(&work->y, first + i, out, i, cols + rank, free, false));
    }
    return DIOPH_OK;
}

static bool solves_dependent_rows(const dioph_context *ctx, probe *work, const dioph_store *x,
                                  const dioph_store *a, const dioph_store *b)
{
    for (size_t i = work->profile.rank; i < a->count; i++) {
        dioph_view view;
        dioph_store_dot(&ctx->arith, work->number, a, work->profile.rows[i], x, 0);
        if (mpz_cmp(work->number, dioph_store_view(&view, b, 0, work->profile.rows[i])) != 0)
            return false;
    }
    return true;
}

dioph_status dioph_probe_solve(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                               const dioph_store *b)
{
    static const dioph_workspace_type type = {sizeof(probe), init_probe, release_probe};
    probe *work = dioph_workspace(ctx, &type);
    if (!work)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_rank_profile(ctx, &work->profile, a));
    out->rank = work->profile.rank;
    DIOPH_TRY(split_system(ctx, work, a, b));
    DIOPH_TRY(find_congruence(ctx, work));
    DIOPH_TRY(solve_congruence(ctx, work, &work->y, &out->solvable));
    if (!out->solvable)
        return DIOPH_OK;
    DIOPH_TRY(lift(ctx, work));
    DIOPH_TRY(clear_fractions(ctx, work, &out->solvable));
    if (!out->solvable)
        return DIOPH_OK;
    DIOPH_TRY(assemble(ctx, &out->kernel, work, 0, a->length - out->rank));
    DIOPH_TRY(assemble(ctx, &out->particular, work, out->kernel.count, 1));
    out->solvable = solves_dependent_rows(ctx, work, &out->particular, a, b);
    return DIOPH_OK;
}
