#include "solver/modular/multiples.h"

#include "solver/modular/substitute.h"
#include "solver/modular/tile.h"

#include <math.h>
#include <string.h>

enum { TASK_DIGITS = 1 << 13, BAND = DIOPH_TILE_BAND };

typedef struct multiples {
    const dioph_system *system;
    const dioph_congruences *lattice;
    dioph_store *out;
    bool *missed;
    size_t slot, count, task_vectors;
    size_t bits, digits;   /* of any result, with room for a sign in the digits */
    size_t stride;         /* the rank, padded */
    const double *lead;    /* its digits, tile after tile */
    mpz_srcptr reciprocal; /* 2^(24 digits + bits of h) / h, rounded down */
    double pivot_sum;      /* no row has a larger sum of magnitudes in the pivot columns */
    double free_sum;       /* nor a larger product with the free part of e; s apart */
} multiples;

/* What one thread needs for a vector. */
typedef struct workbench {
    dioph_tile tile;
    double *residues; /* of the entries */
    double *ratio;    /* minus the digits of c / h from the units down, after BAND zeros */
    dioph_u64 *words; /* the entries modulo 2^64 */
    float *digits;
    mpz_ptr product;
} workbench;

static mpz_srcptr lead_height(const multiples *job)
{
    return dioph_congruences_height(job->lattice, job->slot);
}

/* The ratio is short of c / h by less than two units of its last digit. */
static void find_ratio(const multiples *job, const workbench *bench, size_t j)
{
    mpz_mul(bench->product, dioph_congruences_entry(job->lattice, job->slot, j), job->reciprocal);
    mpz_tdiv_q_2exp(bench->product, bench->product, dioph_mpz_bits(lead_height(job)));
    dioph_digits_of(bench->digits, 1, job->digits + 1, bench->product);
    for (size_t t = 0; t <= job->digits; t++)
        bench->ratio[t] = -bench->digits[job->digits - t];
}

static void find_residues(const multiples *job, const workbench *bench, size_t j)
{
    const dioph_congruences *lattice = job->lattice;
    const float *columns = job->system->first_digits.data;
    double factor = 1;
    dioph_product product = {.c = bench->residues,
                             .a = &factor,
                             .b_floats = columns + j * job->stride,
                             .rows = 1,
                             .depth = 1,
                             .end = job->stride,
                             .fresh = true,
                             .modulus = dioph_modulus_of(job->system->prime)};
    bool essential = false;
    for (size_t s = 0; s < lattice->columns.count; s++)
        essential |= lattice->essential[s] == j;
    if (!essential)
        bench->tile.kernels->submul(&product);
    product.fresh = essential;
    for (size_t s = 0; s < lattice->columns.count && lattice->essential[s] <= j; s++) {
        factor = dioph_residue_of(dioph_congruences_entry(lattice, s, j), product.modulus);
        product.b_floats = columns + lattice->essential[s] * job->stride;
        bench->tile.kernels->submul(&product);
        product.fresh = false;
    }
}

static void put_tile(const multiples *job, const workbench *bench, size_t j, size_t first,
                     size_t count)
{
    const dioph_tile tile = bench->tile;
    const size_t *cols = job->system->cols + first, bits = job->bits;
    dioph_store out = *job->out; /* a copy, which the writes cannot seem to change */
    for (size_t k = 0; k < count; k++)
        dioph_tile_put(&out, j, cols[k], &tile, k, bits);
    for (size_t k = 0; k < count; k++) {
        const dioph_u64 sign = -(tile.limbs[k] >> 63);
        bench->words[first + k] = (tile.limbs[tile.columns + k] ^ sign) - sign;
    }
}

/* Row 0 of the tile is the first digit after the point. Returns a bound on the entries of e in the
 * pivot columns: the terms left out add up to less than digits / 3, and the roundings to 3. */
static double multiply_lead(const multiples *job, workbench *bench, size_t j)
{
    const size_t rank = job->system->rank;
    const dioph_modulus p = dioph_modulus_of(job->system->prime);
    dioph_tile *tile = &bench->tile;
    dioph_product product = {.a = bench->ratio + 1,
                             .a_stride = -1,
                             .rows = job->digits + 1,
                             .depth = job->digits,
                             .modulus = dioph_binary_base()};
    double largest = 0;
    for (size_t first = 0; first < rank; first += DIOPH_TILE) {
        const size_t count = dioph_tile_take(tile, rank - first);
        product.b = job->lead + first * job->digits;
        product.b_stride = tile->columns;
        dioph_tile_multiply(tile, &product, 1);
        const double change = tile->kernels->match(tile->low, tile->high, job->digits,
                                                   bench->residues + first, tile->columns, p);
        largest = change > largest ? change : largest;
        dioph_tile_carry(tile, 1, job->digits);
        put_tile(job, bench, j, first, count);
    }
    return largest + (double)job->digits / 3 + 3;
}

static dioph_u64 low_word(mpz_srcptr x)
{
    return mpz_sgn(x) < 0 ? -mpz_getlimbn(x, 0) : mpz_getlimbn(x, 0);
}

/* Entry j of row i of [N | R], modulo 2^64. */
static dioph_u64 free_word(const dioph_system *system, size_t i, size_t j)
{
    dioph_view view;
    return j < system->free ? (dioph_u64)dioph_store_i64(
                                  system->a, system->rows[i])[system->cols[system->rank + j]]
                            : low_word(dioph_system_entry(&view, system, i, system->rank + j));
}

static bool holds_in_words(const multiples *job, const dioph_u64 *words, size_t j)
{
    const dioph_system *system = job->system;
    const dioph_congruences *lattice = job->lattice;
    const size_t rank = system->rank, *cols = system->cols;
    dioph_u64 errors = 0;
    for (size_t i = 0; i < system->height; i++) {
        const dioph_i64 *row = dioph_store_i64(system->a, system->rows[i]);
        dioph_u64 sum = 0, own = free_word(system, i, j);
        for (size_t s = 0; s < lattice->columns.count && lattice->essential[s] <= j; s++) {
            sum += free_word(system, i, lattice->essential[s]) *
                   low_word(dioph_congruences_entry(lattice, s, j));
            own = lattice->essential[s] == j ? 0 : own;
        }
        for (size_t k = 0; k < rank; k++)
            sum += (dioph_u64)row[cols[k]] * words[k];
        errors |= sum + own;
    }
    return errors == 0;
}

/* x, or infinity if it is long. */
static double small_value(mpz_srcptr x)
{
    return mpz_size(x) > 2 ? INFINITY : mpz_get_d(x);
}

/* The factor covers the roundings of the bound itself. */
static bool find_vector(const multiples *job, workbench *bench, size_t j)
{
    const dioph_system *system = job->system;
    dioph_answer_clear(job->out, system, j);
    find_ratio(job, bench, j);
    find_residues(job, bench, j);
    double bound = job->pivot_sum * multiply_lead(job, bench, j) + job->free_sum;
    if (j == system->free) {
        mpz_srcptr s = dioph_congruences_last_height(job->lattice);
        bound += ldexp(s ? small_value(s) : 1, (int)dioph_min(system->r_bits, 128));
    }
    bound *= 1.001;
    return bound < system->prime ||
           (bound < 0x1p64 * system->prime && holds_in_words(job, bench->words, j));
}

static dioph_status start_bench(dioph_context *ctx, workbench *bench, const multiples *job)
{
    DIOPH_TRY(dioph_tile_start(ctx, &bench->tile, job->digits + 1, 1));
    dioph_residue_scratch *scratch = dioph_residue_scratch_of(ctx);
    bench->residues = dioph_buffer_reserve(&scratch->matrix, job->stride + BAND + job->digits + 1,
                                           sizeof(double));
    bench->words = dioph_buffer_reserve(&scratch->order, job->stride, sizeof(dioph_u64));
    bench->digits = dioph_buffer_reserve(&scratch->residues, job->digits + 1, sizeof(float));
    if (!bench->residues || !bench->words || !bench->digits)
        return DIOPH_ERR_MEMORY;
    bench->ratio = bench->residues + job->stride + BAND;
    memset(bench->ratio - BAND, 0, BAND * sizeof *bench->ratio);
    bench->product = scratch->partial[0];
    return DIOPH_OK;
}

static dioph_status find_vectors(dioph_context *ctx, size_t thread, size_t index, void *data)
{
    (void)thread;
    const multiples *job = data;
    const size_t first = index * job->task_vectors;
    workbench bench;
    DIOPH_TRY(dioph_progress(ctx, "substitution", first, job->count));
    DIOPH_TRY(start_bench(ctx, &bench, job));
    for (size_t j = first; j < dioph_min(first + job->task_vectors, job->count); j++)
        if (j != job->lattice->essential[job->slot])
            job->missed[j] = !find_vector(job, &bench, j);
    return DIOPH_OK;
}

/* A correction is below 2^24, and adds at most a bit to the larger of the two. */
static dioph_status cut_lead(dioph_context *ctx, multiples *job, dioph_system *system)
{
    const size_t *lead = job->lattice->essential + job->slot, rank = system->rank;
    size_t bits = DIOPH_DIGIT_BITS;
    for (size_t i = 0; i < rank; i++) {
        dioph_view view;
        bits = dioph_max(bits,
                         dioph_mpz_bits(dioph_store_view(&view, job->out, *lead, system->cols[i])));
    }
    job->bits = bits + 1;
    job->digits = job->bits / DIOPH_DIGIT_BITS + 1;
    DIOPH_TRY(dioph_digits_cut_to(
        ctx, &system->right, (dioph_submatrix){job->out, lead, system->cols, 1, rank, job->bits}));
    DIOPH_TRY(dioph_reserve_matrix(ctx, &system->steps, job->digits, job->stride, sizeof(double)));
    double *row = system->steps.data;
    job->lead = row;
    for (size_t first = 0; first < rank; first += DIOPH_TILE) {
        const size_t columns = dioph_min(job->stride - first, DIOPH_TILE);
        for (size_t l = 0; l < job->digits; l++, row += columns)
            dioph_residue_kernels_of(ctx)->unpack(
                row, dioph_digits_row(&system->right, 0) + l * job->stride + first, columns);
    }
    return DIOPH_OK;
}

/* In the free part, e has a 1 of its own, and at most h in each other essential coordinate. */
static void measure_rows(multiples *job)
{
    const dioph_system *system = job->system;
    double heights = 1;
    for (size_t s = 0; s < job->lattice->columns.count; s++)
        if (s != job->slot)
            heights += small_value(dioph_congruences_height(job->lattice, s));
    job->pivot_sum = ldexp((double)system->rank, (int)system->a_bits);
    job->free_sum = ldexp(heights, (int)system->a_bits);
}

dioph_status dioph_find_multiples(dioph_context *ctx, dioph_store *out, bool *missed,
                                  dioph_system *system, const dioph_congruences *lattice,
                                  size_t slot, size_t count)
{
    multiples job = {.system = system,
                     .lattice = lattice,
                     .out = out,
                     .missed = missed,
                     .slot = slot,
                     .count = count,
                     .stride = dioph_round_up(system->rank, DIOPH_LANES),
                     .reciprocal = system->t};
    DIOPH_TRY(cut_lead(ctx, &job, system));
    measure_rows(&job);
    mpz_set_ui(system->t, 0);
    mpz_setbit(system->t, job.digits * DIOPH_DIGIT_BITS + dioph_mpz_bits(lead_height(&job)));
    mpz_tdiv_q(system->t, system->t, lead_height(&job));
    job.task_vectors = TASK_DIGITS / (job.stride * job.digits) + 1;
    const double vector_work =
        (double)(job.stride * job.digits * (job.digits + 64) + 32 * out->length) / 2;
    return dioph_share_tasks(ctx, (count + job.task_vectors - 1) / job.task_vectors,
                             (double)count * vector_work, find_vectors, &job);
}
