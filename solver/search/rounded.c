/* Why no solution is lost. Lengths are in the tree's units, and u = 2^-24 (1 + 2^-10) bounds the
 * relative error of one operation or of one number taken from the exact data, with the terms of
 * higher order in sums of up to MAX_LEVELS items. Follow a solution down from a node whose centres
 * are within 1/2. Its true offsets z_t have sum z_t^2 B_t <= 1, with B_t = |b*_t|^2.
 *
 * 1. Coefficients. y = X (z + first centres) with X the inverse of the matrix of mu, which bounds
 *    each |y_i| by a Y_i. They are kept below 2^20, so floats hold them exactly.
 * 2. Centres. Each step rounds mu, a product and a difference, so the computed offset z'_t is
 *    within d_t = u (1/2 + sum over i > t of (2 |mu_it| Y_i + S_it)) of z_t, where S_it bounds the
 *    partial sum. Rounding z'_t itself is a relative error, counted with the norm.
 * 3. Norms. By the triangle inequality the computed offsets exceed the true length, at most 1, by
 *    at most E = sqrt(sum d_t^2 B_t). The limit is (1 + E)^2, and 4 u for each of levels + 8 steps:
 *    the sum, and the root and sums that turn what is left into a number of children.
 * 4. Hoelder. w' = w + sum z'_t b*_t is as good a witness as the true projection: a solution has
 *    w' . v >= |w'|^2 - E (1 + E). Forming w' and both sides adds at most 2 levels + n + 16
 *    roundings of sums whose terms have magnitudes that add up to sqrt(levels + 1) times
 *    r (r + |half-widths| + |midpoints|) at most, where r is the radius.
 * 5. Coordinates. With P the projection, w_j = P e_j . v lies within the box's extent along P e_j.
 *    w'_j is within E of w_j, and its roundings are among those of step 4.
 *
 * Underflow costs under 2^-126 in each operation, far below the spare u of each margin. */
#include "solver/search/rounded.h"

#include <math.h>
#include <string.h>

enum { MAX_LEVELS = 1024 };

static const double unit_error = 0x1p-24 * (1 + 0x1p-10);
static const double max_coefficient = 0x1p20, max_error = 0x1p-5;
/* With entries this small, substitution in doubles gives each column of X to a 1-norm within 2^-10
 * of itself (Higham, Accuracy and Stability of Numerical Algorithms, theorem 8.5). */
static const double max_inverse = 0x1p12;

/* Doubles, for `size` levels. */
typedef struct analysis {
    size_t size;
    double *mu, *inverse;           /* [i * size + t] for t < i: mu_it, and what z_i adds to y_t */
    double *square, *bound, *error; /* B_t, Y_t, and E for the levels from t up */
} analysis;

void dioph_rounded_free(dioph_rounded *rounded)
{
    dioph_buffer_free(&rounded->table);
    dioph_buffer_free(&rounded->steps);
    dioph_buffer_free(&rounded->bounds);
    dioph_buffer_free(&rounded->box);
}

/* Returns how many levels have numbers of a size that the analysis covers. */
static size_t load(analysis *a, const dioph_tree *tree)
{
    const dioph_gram *gram = &tree->gram;
    for (size_t i = 0; i < a->size; i++) {
        double *mu = a->mu + i * a->size, *inverse = a->inverse + i * a->size;
        a->square[i] =
            dioph_tree_units(tree, dioph_gram_volume(gram, i + 1), dioph_gram_volume(gram, i), 2);
        if (i > 0 && !(a->square[i] > 0x1p-40 && a->square[i] < 0x1p40))
            return i;
        for (size_t t = 0; t < i; t++) {
            mu[t] = dioph_ratio(dioph_store_mpz(&gram->products, i) + t,
                                dioph_gram_volume(gram, t + 1), 0);
            inverse[t] = 0;
        }
        inverse[i] = 1;
        for (size_t t = i; t > 0; t--) {
            if (!(fabs(inverse[t]) <= max_inverse && fabs(mu[t - 1]) <= 1))
                return i;
            for (size_t k = 1; k < t; k++)
                inverse[k] -= inverse[t] * a->mu[t * a->size + k];
        }
    }
    return a->size;
}

/* Steps 1 and 2 for a node of this level; false if the margins would be too wide. */
static bool bound_errors(analysis *a, size_t levels)
{
    double total = 0, slop = 0;
    for (size_t t = levels; t-- > 1;) {
        double shift = 0, reach = 0, partial = 0.5, error = 0.5;
        for (size_t i = levels; i-- > t;) {
            const double x = a->inverse[i * a->size + t];
            shift += fabs(x) / 2;
            reach += x * x / a->square[i];
            if (i == t)
                break;
            const double term = fabs(a->mu[i * a->size + t]) * a->bound[i];
            partial += term;
            error += 2 * term + partial;
        }
        slop = fmax(slop, shift + sqrt(reach));
        a->bound[t] = shift + sqrt(reach) + 0x1p-6 * slop;
        total += error * error * a->square[t];
        a->error[t] = unit_error * sqrt(total);
        if (!(a->bound[t] < max_coefficient && a->error[t] < max_error))
            return false;
    }
    return true;
}

/* Returns the bound of step 4 on the magnitudes. */
static double load_box(double *half, double *middle, const dioph_tree *tree)
{
    dioph_view view;
    mpz_srcptr one = dioph_view_i128(&view, 1);
    double halves = 0, middles = 0;
    for (size_t j = 0; j < tree->n; j++) {
        const double low = dioph_tree_units(tree, dioph_tree_axis(tree, DIOPH_LOW) + j, one, 1);
        const double high = dioph_tree_units(tree, dioph_tree_axis(tree, DIOPH_HIGH) + j, one, 1);
        half[j] = (high - low) / 2;
        middle[j] = (high + low) / 2;
        halves += half[j] * half[j];
        middles += middle[j] * middle[j];
    }
    const double radius = sqrt(dioph_tree_units(tree, tree->radius, one, 2)) + max_error;
    return radius * (radius + sqrt(halves) + sqrt(middles));
}

/* Writes w times the half-widths, for w = vector / volume, and returns w . midpoints. */
static double load_vector(float *row, const dioph_rounded *rounded, const dioph_tree *tree,
                          mpz_srcptr vector, mpz_srcptr volume)
{
    const double *half = rounded->box.data, *middle = half + tree->n;
    double drift = 0;
    memset(row, 0, rounded->stride * sizeof(float));
    for (size_t j = 0; j < tree->n && rounded->hoelder; j++) {
        const double w = dioph_tree_units(tree, vector + j, volume, 1);
        row[j] = (float)(w * half[j]);
        drift += w * middle[j];
    }
    return drift;
}

/* Takes Gram-Schmidt vector t out of the n x n projection, whose last row is scratch. */
static void project_away(double *projection, const dioph_gram *gram, size_t t)
{
    const size_t n = gram->length;
    const long shift = (long)dioph_store_vector_bits(&gram->vectors, t);
    double *vector = projection + n * n, square = 0;
    for (size_t j = 0; j < n; j++) {
        vector[j] = dioph_ratio(dioph_gram_vector(gram, t) + j, dioph_gram_volume(gram, 0), shift);
        square += vector[j] * vector[j];
    }
    for (size_t j = 0; j < n; j++) {
        const double share = vector[j] / square;
        for (size_t k = 0; k < n && share != 0; k++)
            projection[j * n + k] -= share * vector[k];
    }
}

/* Step 5 for one level, where `error` is E and the projection's own. The bounds are used only if
 * one lies within two standard deviations of the root: dense bases have none such. */
static void bound_level(dioph_level *level, float *low, const dioph_rounded *rounded,
                        const dioph_tree *tree, const double *projection, double error, double sums)
{
    const size_t n = tree->n, depth = tree->levels - level->index;
    const double *half = rounded->box.data, *middle = half + n;
    float *high = low + rounded->span;
    memset(low, 0, 2 * rounded->span * sizeof(float));
    for (size_t j = 0; j < n; j++) {
        const double *witness = projection + j * n;
        double centre = 0, extent = error;
        for (size_t k = 0; k < n; k++) {
            centre += witness[k] * middle[k];
            extent += fabs(witness[k]) * half[k];
        }
        low[j] = (float)(half[j] * (centre - extent) - sums);
        high[j] = (float)(half[j] * (centre + extent) + sums);
        const double root = dioph_tree_units(tree, dioph_store_mpz(&tree->top, 0) + j,
                                             dioph_gram_volume(&tree->gram, tree->levels), 1);
        const double clearance = fmax(extent - fabs(root - centre), 0);
        if (half[j] > 0 && clearance * clearance * (double)depth < 4 * witness[j]) {
            level->low = low;
            level->high = high;
        }
    }
}

static dioph_status bound_levels(dioph_context *ctx, dioph_rounded *rounded, const dioph_tree *tree,
                                 const analysis *a, double sums)
{
    const size_t n = tree->n, floats = 2 * rounded->span;
    const double *half = rounded->box.data, *middle = half + n;
    float *bounds = dioph_buffer_reserve(&rounded->bounds, rounded->levels, floats * sizeof(float));
    DIOPH_TRY(dioph_check_memory(&ctx->arith, n + 1, n, sizeof(double)));
    double *projection = bounds ? dioph_alloc_zero(n + 1, n * sizeof(double)) : NULL;
    if (!projection)
        return DIOPH_ERR_MEMORY;
    double drift = 0; /* each entry of the projection stays within 2^-36 */
    for (size_t j = 0; j < n; j++) {
        projection[j * n + j] = 1;
        drift += 0x1p-36 * (half[j] + fabs(middle[j]));
    }
    dioph_status status = DIOPH_OK;
    for (size_t t = 1; t < rounded->levels && status == DIOPH_OK; t++) {
        project_away(projection, &tree->gram, t - 1);
        bound_level((dioph_level *)rounded->table.data + t, bounds + t * floats, rounded, tree,
                    projection, a->error[t] + drift, sums);
        status = dioph_poll(ctx);
    }
    dioph_free(projection);
    return status;
}

static dioph_status fill(dioph_context *ctx, dioph_rounded *rounded, const dioph_tree *tree,
                         const analysis *a, size_t levels)
{
    const size_t n = tree->n;
    rounded->span = dioph_round_up(n, DIOPH_BATCH_CHUNK);
    rounded->stride = rounded->span + dioph_round_up(levels, DIOPH_BATCH_CHUNK);
    DIOPH_TRY(
        dioph_check_memory(&ctx->arith, levels * DIOPH_BATCH_ROOM, rounded->stride, sizeof(float)));
    dioph_level *table = dioph_buffer_reserve(&rounded->table, levels, sizeof *table);
    float *steps = dioph_buffer_reserve(&rounded->steps, levels, rounded->stride * sizeof(float));
    double *box = dioph_buffer_reserve(&rounded->box, n, 2 * sizeof(double));
    if (!table || !steps || !box)
        return DIOPH_ERR_MEMORY;
    const double sums = unit_error * (double)(2 * levels + n + 16) * sqrt((double)levels + 1) *
                        load_box(box, box + n, tree);
    rounded->hoelder = sums < 1 && n < 8 * MAX_LEVELS;
    for (size_t t = 1; t < levels; t++) {
        float *step = steps + t * rounded->stride;
        const double error = a->error[t];
        const double drift = load_vector(step, rounded, tree, dioph_gram_vector(&tree->gram, t),
                                         dioph_gram_volume(&tree->gram, t));
        for (size_t k = 0; k < t; k++)
            step[rounded->span + k] = (float)a->mu[t * a->size + k];
        table[t] = (dioph_level){
            .step = step,
            .index = t,
            .span = rounded->span,
            .stride = rounded->stride,
            .square = (float)a->square[t],
            .drift = (float)drift,
            .norm_limit =
                (float)((1 + error) * (1 + error) + 4 * unit_error * (double)(levels + 8)),
            .excess_margin = rounded->hoelder ? (float)(error * (1 + error) + sums) : INFINITY};
    }
    rounded->levels = levels;
    return rounded->hoelder ? bound_levels(ctx, rounded, tree, a, sums) : DIOPH_OK;
}

dioph_status dioph_rounded_build(dioph_context *ctx, dioph_rounded *rounded, const dioph_tree *tree)
{
    const size_t size = dioph_min(tree->levels, MAX_LEVELS);
    rounded->levels = 0;
    if (size < 2 || ctx->arith.min_width == DIOPH_WIDTH_GMP)
        return DIOPH_OK;
    double *memory = dioph_alloc(size, (2 * size + 3) * sizeof(double));
    if (!memory)
        return DIOPH_ERR_MEMORY;
    double *vectors = memory + 2 * size * size;
    analysis a = {size, memory, memory + size * size, vectors, vectors + size, vectors + 2 * size};
    size_t levels = load(&a, tree);
    while (levels > 1 && !bound_errors(&a, levels))
        levels--;
    const dioph_status status = levels > 1 ? fill(ctx, rounded, tree, &a, levels) : DIOPH_OK;
    dioph_free(memory);
    return status;
}

dioph_status dioph_rounded_enter(dioph_batch *batch, const dioph_rounded *rounded, dioph_path *path,
                                 size_t level)
{
    const dioph_tree *tree = path->tree;
    dioph_view one;
    const double room = dioph_path_room(path, level);
    const double norm = dioph_tree_units(tree, tree->radius, dioph_view_i128(&one, 1), 2) - room;
    const double drift = load_vector(batch->rows, rounded, tree, dioph_path_projection(path, level),
                                     dioph_gram_volume(&tree->gram, level));
    float *centres = batch->rows + rounded->span;
    DIOPH_TRY(dioph_path_centre(path, centres, level));
    batch->centre[0] = centres[level - 1];
    batch->norm[0] = (float)(1 - room);
    batch->excess[0] = rounded->hoelder ? (float)(norm - drift) : 0;
    batch->count = 1;
    return DIOPH_OK;
}
