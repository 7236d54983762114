/* With d a multiple of the denominators of B^-1 and v any integer row, u = d v B^-1 is integral,
 * and u [N | -b] y = 0 mod d on the whole kernel. The guess at d only steers: u is used only once
 * it is proved exact, and the congruences are enough if every basis vector then solves the system.
 */
#include "solver/modular/lifted.h"

#include "solver/modular/dixon.h"
#include "solver/modular/long_row.h"
#include "solver/modular/multiples.h"
#include "solver/modular/substitute.h"

#include <math.h>
#include <string.h>

/* det B over the denominator of a probe is taken to be its residue, if that is below the first.
 * Rows are tried until this many in turn add nothing. Vectors are lifted so many at once. */
enum { MOST_COFACTOR = 1 << 20, IDLE_ROWS = 8, BATCH = 48 };

typedef struct lifted {
    dioph_system *system;
    dioph_lifter *lifter;
    dioph_congruences *lattice;
    dioph_store *kernel;
    dioph_u64 state; /* of the scrambled rows */
    bool holds;      /* no guess has failed */
} lifted;

/* The lifter takes it from a store, and system->x is idle. */
static dioph_status store_denominator(dioph_system *system)
{
    DIOPH_TRY(dioph_store_shape(&system->x, 1, 1, DIOPH_WIDTH_GMP));
    dioph_store_put(&system->x, 0, 0, system->denominator);
    return DIOPH_OK;
}

/* The entries of v adj(B) are below 2^this. */
static size_t row_bits(const dioph_system *system)
{
    return system->det_bits + dioph_bits_u64(system->rank) + DIOPH_SCRAMBLE_BITS;
}

static dioph_status guess_determinant(dioph_context *ctx, lifted *job)
{
    dioph_system *system = job->system;
    const dioph_modulus p = dioph_modulus_of(system->prime);
    const size_t bits = row_bits(system) + DIOPH_PROBE_BITS;
    mpz_set_ui(system->denominator, 1);
    DIOPH_TRY(store_denominator(system));
    DIOPH_TRY(dioph_lifter_solve_scrambled(ctx, job->lifter, &system->x, &job->state,
                                           bits + system->det_bits));
    if (!job->lifter->exact) {
        DIOPH_TRY(dioph_lifter_denominator(ctx, job->lifter, &system->fractions, bits));
        mpz_swap(system->denominator, system->fractions.denominator);
    }
    const double inverse = dioph_residue_invert(dioph_residue_of(system->denominator, p), p);
    const double cofactor = fabs(dioph_residue_reduce(job->lifter->determinant * inverse, p));
    job->holds = cofactor < MOST_COFACTOR;
    mpz_mul_ui(system->denominator, system->denominator, (unsigned long)cofactor);
    return store_denominator(system);
}

/* u for the row that gave the denominator, from the digits at hand, into system->other. Then
 * u B = d v modulo a power of the prime, and exactly if both sides are far below that. */
static dioph_status reuse_row(dioph_context *ctx, lifted *job, bool *found)
{
    dioph_system *system = job->system;
    const size_t growth = dioph_system_growth(system) + DIOPH_SCRAMBLE_BITS;
    const size_t bits = dioph_max(row_bits(system), dioph_mpz_bits(system->denominator));
    const size_t steps = dioph_radix_digits(&job->lifter->radix, bits + growth);
    *found = false;
    if (steps > job->lifter->steps)
        return DIOPH_OK;
    DIOPH_TRY(dioph_lifter_join_scaled(ctx, job->lifter, &system->other, &system->x, steps));
    *found = dioph_store_bits(&system->other) <= bits;
    return DIOPH_OK;
}

/* u for another row. */
static dioph_status lift_row(dioph_context *ctx, lifted *job)
{
    dioph_system *system = job->system;
    DIOPH_TRY(
        dioph_lifter_solve_scrambled(ctx, job->lifter, &system->x, &job->state, row_bits(system)));
    job->holds = job->lifter->exact;
    return job->holds ? dioph_lifter_join(ctx, job->lifter, &system->other) : DIOPH_OK;
}

/* w = u [N | -b]. */
static dioph_status multiply_row(dioph_context *ctx, dioph_system *system, mpz_ptr w,
                                 const dioph_store *u)
{
    const dioph_long_row request = {.u = {u, NULL, NULL, 1, u->length, dioph_store_bits(u)},
                                    .rows = system->rows,
                                    .cols = system->cols + system->rank,
                                    .height = system->height,
                                    .count = system->free};
    DIOPH_TRY(dioph_multiply_long_row(ctx, w, system, &request));
    mpz_set_ui(w + system->free, 0);
    for (size_t i = 0; i < system->rank; i++) {
        dioph_view view;
        mpz_addmul(w + system->free, dioph_store_mpz(u, 0) + i,
                   dioph_store_view(&view, system->r, system->rows[i], 0));
    }
    return DIOPH_OK;
}

static dioph_status find_congruences(dioph_context *ctx, lifted *job, bool integers)
{
    dioph_system *system = job->system;
    dioph_congruences *lattice = job->lattice;
    dioph_store *w = &system->work;
    DIOPH_TRY(dioph_store_shape(w, 1, lattice->length, DIOPH_WIDTH_GMP));
    bool at_hand;
    DIOPH_TRY(reuse_row(ctx, job, &at_hand));
    for (size_t idle = 0; idle < IDLE_ROWS && !dioph_congruences_complete(lattice) &&
                          !(integers && dioph_congruences_last_height(lattice));
         at_hand = false) {
        bool changed;
        if (!at_hand)
            DIOPH_TRY(lift_row(ctx, job));
        if (!job->holds)
            break;
        DIOPH_TRY(multiply_row(ctx, system, dioph_store_mpz(w, 0), &system->other));
        DIOPH_TRY(dioph_congruences_add(ctx, lattice, &changed, w, 0));
        idle = changed ? 0 : idle + 1;
    }
    return DIOPH_OK;
}

/* out = row i of [N | -b], times basis vector j. system->work has room for the row. */
static void free_value(const lifted *job, mpz_ptr out, size_t i, size_t j)
{
    dioph_system *system = job->system;
    const dioph_congruences *lattice = job->lattice;
    for (size_t s = 0; s <= lattice->columns.count; s++) {
        const size_t c = s < lattice->columns.count ? lattice->essential[s] : j;
        dioph_view view;
        if (c <= j)
            dioph_store_put(&system->work, 0, c,
                            dioph_system_entry(&view, system, i, system->rank + c));
    }
    dioph_congruences_value(lattice, out, &system->work, 0, j);
}

static dioph_status check_dependent_rows(dioph_context *ctx, lifted *job, size_t j)
{
    dioph_system *system = job->system;
    for (size_t i = system->rank; i < system->height && job->holds; i++) {
        free_value(job, system->u, i, j);
        dioph_store_dot(&ctx->arith, system->t, system->a, system->rows[i], job->kernel, j);
        mpz_neg(system->t, system->t);
        job->holds = mpz_cmp(system->t, system->u) == 0;
    }
    return dioph_poll(ctx);
}

/* The pivot unknowns of the listed basis vectors. If integral, they are below 2^(minor_bits + 1).
 */
static dioph_status lift_vectors(dioph_context *ctx, lifted *job, const size_t *list, size_t count)
{
    dioph_system *system = job->system;
    dioph_store *sides = &system->other;
    DIOPH_TRY(dioph_store_shape(sides, count, system->rank, DIOPH_WIDTH_GMP));
    for (size_t k = 0; k < count; k++) {
        for (size_t i = 0; i < system->rank; i++)
            free_value(job, dioph_store_mpz(sides, k) + i, i, list[k]);
        dioph_store_negate(sides, k);
    }
    DIOPH_TRY(dioph_lifter_solve(ctx, job->lifter, sides, system->minor_bits + 1));
    job->holds = job->lifter->exact;
    if (job->holds)
        DIOPH_TRY(dioph_lifter_join(ctx, job->lifter, sides));
    for (size_t k = 0; k < count && job->holds; k++) {
        dioph_answer_clear(job->kernel, system, list[k]);
        for (size_t i = 0; i < system->rank; i++)
            dioph_store_put(job->kernel, list[k], system->cols[i], dioph_store_mpz(sides, k) + i);
        DIOPH_TRY(check_dependent_rows(ctx, job, list[k]));
    }
    return DIOPH_OK;
}

/* The last vector goes alone, since it may be far longer than the others. */
static dioph_status lift_missed(dioph_context *ctx, lifted *job, const bool *missed)
{
    const size_t last = job->system->free;
    size_t list[BATCH], count = 0;
    for (size_t j = 0; j <= last && job->holds; j++) {
        if (missed[j])
            list[count++] = j;
        if (count == BATCH || (count > 0 && j + 1 >= last)) {
            DIOPH_TRY(lift_vectors(ctx, job, list, count));
            count = 0;
        }
    }
    return DIOPH_OK;
}

static size_t lead_slot(const dioph_congruences *lattice)
{
    size_t lead = 0;
    for (size_t s = 1; s < lattice->columns.count; s++)
        if (mpz_cmp(dioph_congruences_height(lattice, s), dioph_congruences_height(lattice, lead)) >
            0)
            lead = s;
    return lead;
}

static dioph_status find_vectors(dioph_context *ctx, lifted *job)
{
    dioph_system *system = job->system;
    const dioph_congruences *lattice = job->lattice;
    bool *missed = dioph_buffer_reserve(&system->failed, lattice->length, sizeof *missed);
    if (!missed)
        return DIOPH_ERR_MEMORY;
    memset(missed, true, lattice->length * sizeof *missed);
    DIOPH_TRY(dioph_answer_start(ctx, job->kernel, system));
    dioph_lifter_transpose(ctx, job->lifter);
    if (lattice->columns.count > 0) {
        const size_t slot = lead_slot(lattice);
        const bool long_b = system->r_bits > system->a_bits + DIOPH_DIGIT_BITS;
        DIOPH_TRY(lift_vectors(ctx, job, lattice->essential + slot, 1));
        missed[lattice->essential[slot]] = false;
        if (job->holds)
            DIOPH_TRY(dioph_find_multiples(ctx, job->kernel, missed, system, lattice, slot,
                                           lattice->length - long_b));
    }
    return lift_missed(ctx, job, missed);
}

dioph_status dioph_lift_kernel(dioph_context *ctx, bool *found, dioph_store *kernel,
                               dioph_congruences **lattice, dioph_system *system, bool integers)
{
    lifted job = {.system = system, .kernel = kernel};
    DIOPH_TRY(dioph_lifter_start(ctx, &job.lifter, system));
    DIOPH_TRY(guess_determinant(ctx, &job));
    DIOPH_TRY(dioph_congruences_start(ctx, lattice, system->free + 1, system->denominator, true));
    job.lattice = *lattice;
    if (job.holds)
        DIOPH_TRY(find_congruences(ctx, &job, integers));
    if (job.holds && !(integers && dioph_congruences_last_height(job.lattice)))
        DIOPH_TRY(find_vectors(ctx, &job));
    *found = job.holds;
    return DIOPH_OK;
}
