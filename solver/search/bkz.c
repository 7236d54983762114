/* Schnorr and Euchner's BKZ with growing blocks, on a triangular factor that Givens rotations keep
 * up to date and each tour recomputes. */
#include "solver/search/bkz.h"

#include "solver/search/estimate.h"
#include "solver/search/gram.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { FIRST_BLOCK = 8, MAX_BLOCK = 40, MAX_TOURS = 96 };

/* Tours go on while the search is expected to take this many times what they have taken,
 * for about a second at most. */
enum { EFFORT = 8, MAX_WORK = 1 << 24 };

static const double improvement = 0.99;

typedef struct bkz {
    dioph_context *ctx;
    dioph_store *basis, best;
    size_t count, measured;
    double *factor;      /* count x count, lower triangular: the basis in an orthonormal frame */
    double *frame;       /* count x measured */
    double *log_squares; /* of the factor's diagonal */
    double work;         /* so far, in the time of a node of the search */
    bool changed, lost;  /* in this tour; lost: doubles do not hold this basis */
} bkz;

static double *row(const bkz *z, size_t i)
{
    return z->factor + i * z->count;
}

static double dot(const double *x, const double *y, size_t n)
{
    double sums[4] = {0};
    size_t j = 0;
    for (; j + 4 <= n; j += 4)
        for (size_t lane = 0; lane < 4; lane++)
            sums[lane] += x[j + lane] * y[j + lane];
    for (; j < n; j++)
        sums[0] += x[j] * y[j];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static void submul(double *restrict y, double q, const double *restrict x, size_t n)
{
    for (size_t j = 0; j < n; j++)
        y[j] -= q * x[j];
}

/* A step of modified Gram-Schmidt: vector k of `points` becomes unit vector i of the frame, and its
 * coordinates go to `out`. Returns the logarithm of its squared distance from the earlier ones. */
static double extend_frame(double *frame, double *out, size_t i, size_t n,
                           const dioph_store *points, size_t k)
{
    double *rest = frame + i * n;
    const long shift =
        points->width == DIOPH_WIDTH_GMP ? (long)dioph_store_vector_bits(points, k) : 0;
    for (size_t j = 0; j < n; j++) {
        dioph_view one;
        rest[j] = points->width == DIOPH_WIDTH_64    ? (double)dioph_store_i64(points, k)[j]
                  : points->width == DIOPH_WIDTH_128 ? (double)dioph_store_i128(points, k)[j]
                                                     : dioph_ratio(dioph_store_mpz(points, k) + j,
                                                                   dioph_view_i128(&one, 1), shift);
    }
    for (size_t t = 0; t < i; t++) {
        out[t] = dot(rest, frame + t * n, n);
        submul(rest, out[t], frame + t * n, n);
    }
    out[i] = sqrt(fmax(dot(rest, rest, n), DBL_MIN));
    for (size_t j = 0; j < n; j++)
        rest[j] /= out[i];
    return 2 * (log(out[i]) + (double)shift * log(2));
}

static void refactor(bkz *z)
{
    z->lost |= z->basis->width == DIOPH_WIDTH_GMP;
    memset(z->factor, 0, z->count * z->count * sizeof(double));
    for (size_t i = 0; i < z->count && !z->lost; i++) {
        z->log_squares[i] = extend_frame(z->frame, row(z, i), i, z->measured, z->basis, i);
        z->lost = row(z, i)[i] * row(z, i)[i] <= 0x1p-60 * dot(row(z, i), row(z, i), i);
    }
    z->work += (double)(z->count * z->count * z->measured) / 32;
}

/* b_i -= q b_t, for t < i. */
static dioph_status subtract(bkz *z, size_t i, size_t t, double q)
{
    z->lost |= !(fabs(q) < 0x1p40);
    if (z->lost)
        return DIOPH_OK;
    z->work += 4;
    submul(row(z, i), q, row(z, t), t + 1);
    return dioph_store_submul_i64(&z->ctx->arith, z->basis, i, z->basis, t, (int64_t)q);
}

static void swap_down(bkz *z, size_t i)
{
    dioph_store_swap(z->basis, i - 1, i);
    double *above = row(z, i - 1), *below = row(z, i);
    for (size_t t = 0; t <= i; t++) {
        const double held = above[t];
        above[t] = below[t];
        below[t] = held;
    }
    const double length = sqrt(above[i - 1] * above[i - 1] + above[i] * above[i]);
    const double cosine = above[i - 1] / length, sine = above[i] / length;
    for (size_t r = i - 1; r < z->count; r++) {
        double *pair = row(z, r) + i - 1;
        const double x = pair[0], y = pair[1];
        pair[0] = cosine * x + sine * y;
        pair[1] = sine * x - cosine * y;
    }
    above[i] = 0;
    z->work += 8;
}

static dioph_status size_reduce(bkz *z, size_t i, size_t first)
{
    for (size_t t = i; t-- > first;)
        if (fabs(row(z, i)[t]) > 0.51 * row(z, t)[t])
            DIOPH_TRY(subtract(z, i, t, rint(row(z, i)[t] / row(z, t)[t])));
    return DIOPH_OK;
}

/* LLL on the vectors before `end`, of which those before `first` are reduced. */
static dioph_status reduce(bkz *z, size_t first, size_t end)
{
    const double work_limit = z->work + 1e3 * (double)(z->count * z->count);
    for (size_t i = dioph_max(first, 1); i < end && !z->lost;) {
        DIOPH_TRY(size_reduce(z, i, i - 1));
        const double above = row(z, i - 1)[i - 1];
        if (dot(row(z, i) + i - 1, row(z, i) + i - 1, 2) < improvement * above * above) {
            swap_down(z, i);
            i -= i > 1;
        } else {
            DIOPH_TRY(size_reduce(z, i++, 0));
        }
        z->lost |= z->work > work_limit;
    }
    return DIOPH_OK;
}

/* The search for a short vector in a block. */
typedef struct block {
    size_t size, nodes;
    double mu[MAX_BLOCK][MAX_BLOCK], square[MAX_BLOCK];
    double share[MAX_BLOCK]; /* of the bound, that the levels from here up may use */
    double centres[MAX_BLOCK + 1][MAX_BLOCK];
    double bound, x[MAX_BLOCK], best[MAX_BLOCK];
    bool found;
} block;

static void visit(block *b, size_t t, double above)
{
    const double centre = b->centres[t + 1][t];
    double x = (centre + 0x1.8p52) - 0x1.8p52, step = centre < x ? -1 : 1;
    for (; b->nodes < 1 << 20; b->nodes++) {
        const double norm = above + (x - centre) * (x - centre) * b->square[t];
        if (!(norm < b->bound * b->share[t]))
            return;
        b->x[t] = x;
        if (t > 0) {
            for (size_t i = 0; i < t; i++)
                b->centres[t][i] = b->centres[t + 1][i] - x * b->mu[t][i];
            visit(b, t - 1, norm);
        } else if (norm > 0) {
            b->bound = norm;
            b->found = true;
            memcpy(b->best, b->x, b->size * sizeof(double));
        }
        /* Under all zeros, x and -x are the same. */
        x += above == 0 ? 1 : step;
        step = step > 0 ? -step - 1 : 1 - step;
    }
}

static void search_block(bkz *z, block *b, size_t first, size_t size)
{
    b->size = size;
    b->nodes = 0;
    b->found = false;
    for (size_t t = 0; t < size; t++) {
        const double length = row(z, first + t)[first + t], inverse = 1 / length;
        b->square[t] = length * length;
        b->share[t] = fmin(1, (double)(size - t + 3) / (double)size);
        b->centres[size][t] = 0;
        for (size_t i = t + 1; i < size; i++)
            b->mu[i][t] = row(z, first + i)[first + t] * inverse;
    }
    b->bound = improvement * b->square[0];
    visit(b, size - 1, 0);
    z->work += 2 * (double)b->nodes + (double)(size * size) / 16;
}

/* Makes the combination x the block's first vector, by Euclid's algorithm on neighbours. */
static dioph_status insert(bkz *z, size_t first, double *x, size_t size)
{
    for (size_t i = size - 1; i > 0; i--)
        while (x[i] != 0 && !z->lost) {
            const double q = rint(x[i - 1] / x[i]), rest = x[i - 1] - q * x[i];
            if (q != 0)
                DIOPH_TRY(subtract(z, first + i, first + i - 1, -q));
            swap_down(z, first + i);
            x[i - 1] = x[i];
            x[i] = rest;
        }
    return DIOPH_OK;
}

static dioph_status tour(bkz *z, size_t size)
{
    block b;
    size_t reduced = 0;
    z->changed = false;
    for (size_t first = 0; first + 1 < z->count && !z->lost; first++) {
        DIOPH_TRY(dioph_progress(z->ctx, "block reduction", size, 0));
        const size_t end = dioph_min(first + size, z->count);
        DIOPH_TRY(reduce(z, reduced, end));
        search_block(z, &b, first, end - first);
        reduced = b.found ? first : end;
        z->changed |= b.found;
        if (b.found)
            DIOPH_TRY(insert(z, first, b.best, b.size));
    }
    DIOPH_TRY(reduce(z, reduced, z->count));
    refactor(z);
    return DIOPH_OK;
}

/* Tours can make things worse, so `best` keeps the basis with the smallest tree. */
static dioph_status run_tours(bkz *z, double log_room, double log_share)
{
    refactor(z);
    if (z->lost)
        return DIOPH_OK;
    double least = dioph_log_nodes(z->log_squares, z->count, log_room);
    DIOPH_TRY(dioph_store_copy(&z->best, z->basis));
    size_t size = FIRST_BLOCK;
    for (size_t k = 0;
         k < MAX_TOURS && z->work < MAX_WORK && log(EFFORT * z->work) < least + log_share; k++) {
        DIOPH_TRY(tour(z, size));
        const bool largest = size >= dioph_min(z->count, MAX_BLOCK);
        if (z->lost)
            break;
        const double log_nodes = dioph_log_nodes(z->log_squares, z->count, log_room);
        if (log_nodes < least)
            DIOPH_TRY(dioph_store_copy(&z->best, z->basis));
        if (largest && !z->changed)
            break;
        if (!largest && log_nodes > least - 0.1)
            size += 2;
        least = fmin(least, log_nodes);
    }
    dioph_store_exchange(z->basis, &z->best);
    return DIOPH_OK;
}

dioph_status dioph_bkz(dioph_context *ctx, dioph_store *basis, size_t measured, double log_room,
                       double log_share)
{
    bkz z = {.ctx = ctx, .basis = basis, .count = basis->count, .measured = measured};
    if (z.count < FIRST_BLOCK)
        return DIOPH_OK;
    DIOPH_TRY(dioph_check_memory(&ctx->arith, z.count, z.count + measured + 1, sizeof(double)));
    z.factor = dioph_alloc(z.count, (z.count + measured + 1) * sizeof(double));
    if (!z.factor)
        return DIOPH_ERR_MEMORY;
    z.frame = z.factor + z.count * z.count;
    z.log_squares = z.frame + z.count * measured;
    const dioph_status status = run_tours(&z, log_room, log_share);
    dioph_store_free(&z.best);
    dioph_free(z.factor);
    return status;
}

dioph_status dioph_gauge_lattice(dioph_context *ctx, double *log_volume, double *log_distance,
                                 const dioph_store *basis, const dioph_store *target,
                                 size_t measured)
{
    const size_t count = basis->count;
    DIOPH_TRY(dioph_check_memory(&ctx->arith, count + 1, measured + 1, sizeof(double)));
    double *frame = dioph_alloc(count + 1, (measured + 1) * sizeof(double));
    if (!frame)
        return DIOPH_ERR_MEMORY;
    double *coordinates = frame + (count + 1) * measured;
    *log_volume = 0;
    for (size_t i = 0; i < count; i++)
        *log_volume += extend_frame(frame, coordinates, i, measured, basis, i) / 2;
    *log_distance = extend_frame(frame, coordinates, count, measured, target, 0);
    dioph_free(frame);
    return DIOPH_OK;
}
