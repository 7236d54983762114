#include "solver/search/path.h"

#include "solver/search/estimate.h"
#include "solver/search/simplex.h"

#include <math.h>

/* A linear program is solved for n x level up to this, above n level^2 times that many nodes. */
enum { MAX_SIMPLEX_SIZE = 1024, SIMPLEX_COST = 64 };

/* After a projection: D |w|^2, and for an opened node its first child's coefficient and dot product
 * with the Gram-Schmidt vector. */
typedef enum scalar_name { NORM, NEAREST, RESIDUE, SCALARS } scalar_name;

static mpz_ptr scalar(const dioph_path *path, size_t level, scalar_name name)
{
    return dioph_path_projection(path, level) + path->tree->n + name;
}

void dioph_path_init(dioph_path *path)
{
    *path = (dioph_path){0};
    mpz_inits(path->product, path->y, path->sum, NULL);
}

void dioph_path_clear(dioph_path *path)
{
    dioph_store_free(&path->points);
    dioph_store_free(&path->projections);
    dioph_buffer_free(&path->stops);
    mpz_clears(path->product, path->y, path->sum, NULL);
}

static void set_norm(dioph_path *path, size_t level)
{
    dioph_gram_dot(&path->tree->gram, scalar(path, level, NORM), &path->points, level,
                   dioph_path_projection(path, level));
}

dioph_status dioph_path_attach(dioph_context *ctx, dioph_path *path, const dioph_tree *tree)
{
    const size_t root = tree->levels, n = tree->n;
    path->ctx = ctx;
    path->tree = tree;
    DIOPH_TRY(dioph_store_start_copy(&ctx->arith, &path->points, &tree->basis));
    DIOPH_TRY(dioph_store_shape(&path->projections, root + 1, n + SCALARS, DIOPH_WIDTH_GMP));
    DIOPH_TRY(dioph_store_copy_entries(&path->projections, root, 0, &tree->top, 0, 0, n));
    set_norm(path, root);
    dioph_stop *stops = dioph_buffer_reserve(&path->stops, root + 1, sizeof *stops);
    if (!stops)
        return DIOPH_ERR_MEMORY;
    stops[root] = (dioph_stop){0};
    return DIOPH_OK;
}

/* The multiple y of vector t that brings the point of `level` nearest to the centre, and the dot
 * product with the Gram-Schmidt vector that is then left. */
static void find_nearest(dioph_path *path, mpz_ptr y, mpz_ptr residue, size_t level, size_t t)
{
    const dioph_gram *gram = &path->tree->gram;
    mpz_srcptr volume = dioph_gram_volume(gram, t + 1);
    dioph_gram_dot(gram, residue, &path->points, level, dioph_gram_vector(gram, t));
    mpz_fdiv_q_2exp(path->sum, volume, 1);
    mpz_sub(path->sum, path->sum, residue);
    mpz_fdiv_q(y, path->sum, volume);
    mpz_addmul(residue, y, volume);
}

/* `sum` becomes D (radius - |w|^2). */
static void find_room(dioph_path *path, size_t level)
{
    mpz_mul(path->sum, path->tree->radius, dioph_gram_volume(&path->tree->gram, level));
    mpz_sub(path->sum, path->sum, scalar(path, level, NORM));
}

double dioph_path_room(dioph_path *path, size_t level)
{
    find_room(path, level);
    return dioph_tree_units(path->tree, path->sum, dioph_gram_volume(&path->tree->gram, level), 2);
}

bool dioph_path_wants_simplex(dioph_path *path, size_t level)
{
    const dioph_tree *tree = path->tree;
    if (!tree->wide || level < 2 || tree->n * level > MAX_SIMPLEX_SIZE)
        return false;
    const double cost = SIMPLEX_COST * (double)(tree->n * level * level);
    return dioph_log_nodes(tree->log_squares.data, level, log(dioph_path_room(path, level))) >
           log(cost);
}

static dioph_stop *stop_at(const dioph_path *path, size_t level)
{
    return (dioph_stop *)path->stops.data + level;
}

/* `y` and `sum` become the least and greatest coefficient within the radius. */
static void find_range(dioph_path *path, size_t level)
{
    const dioph_gram *gram = &path->tree->gram;
    mpz_srcptr volume = dioph_gram_volume(gram, level);
    mpz_ptr nearest = scalar(path, level, NEAREST), residue = scalar(path, level, RESIDUE);
    mpz_ptr low = path->y, high = path->sum;
    find_nearest(path, nearest, residue, level, level - 1);
    find_room(path, level);
    mpz_mul(high, path->sum, dioph_gram_volume(gram, level - 1));
    mpz_sqrt(high, high); /* the greatest magnitude of a child's dot product */
    mpz_add(low, high, residue);
    mpz_fdiv_q(low, low, volume);
    mpz_sub(low, nearest, low);
    mpz_sub(high, high, residue);
    mpz_fdiv_q(high, high, volume);
    mpz_add(high, nearest, high);
}

static uint64_t saturated(mpz_srcptr x)
{
    return mpz_fits_ulong_p(x) ? mpz_get_ui(x) : UINT64_MAX;
}

/* For a range that the box has cut. Solutions are densest in its middle, and shortest at the ball's
 * centre. */
static void choose_first_child(dioph_path *path, size_t level)
{
    mpz_srcptr low = path->y, high = path->sum;
    mpz_ptr nearest = scalar(path, level, NEAREST), residue = scalar(path, level, RESIDUE);
    mpz_srcptr volume = dioph_gram_volume(&path->tree->gram, level);
    mpz_ptr middle = path->product;
    mpz_add(middle, low, high);
    mpz_fdiv_q_2exp(middle, middle, 1);
    mpz_submul(residue, nearest, volume);
    if (!path->tree->limited)
        mpz_set(nearest, middle);
    else if (mpz_cmp(nearest, low) < 0 || mpz_cmp(nearest, high) > 0)
        mpz_set(nearest, mpz_cmp(nearest, low) < 0 ? low : high);
    mpz_addmul(residue, nearest, volume);
    dioph_stop *stop = stop_at(path, level);
    stop->downwards = mpz_cmp(nearest, middle) > 0;
    mpz_sub(middle, stop->downwards ? high : nearest, stop->downwards ? nearest : low);
    stop->pairs = saturated(middle);
}

dioph_status dioph_path_open(dioph_path *path, uint64_t *children, size_t level)
{
    dioph_stop *stop = stop_at(path, level);
    if (!stop->opened) {
        const bool simplex = dioph_path_wants_simplex(path, level);
        find_range(path, level);
        stop->downwards = mpz_sgn(scalar(path, level, RESIDUE)) > 0;
        stop->pairs = UINT64_MAX;
        if (simplex) {
            DIOPH_TRY(dioph_simplex_range(path->ctx, path->y, path->sum, &path->tree->box,
                                          &path->tree->basis, level - 1, &path->points, level));
            choose_first_child(path, level);
        }
        mpz_sub(path->y, path->sum, path->y);
        mpz_add_ui(path->y, path->y, 1);
        stop->children = saturated(path->y);
        stop->opened = true;
    }
    *children = stop->children;
    return DIOPH_OK;
}

static bool passes_hoelder(dioph_path *path, size_t level)
{
    mpz_srcptr w = dioph_path_projection(path, level);
    mpz_set_ui(path->sum, 0);
    for (size_t j = 0; j < path->tree->n; j++)
        mpz_addmul(path->sum, w + j,
                   dioph_tree_axis(path->tree, mpz_sgn(w + j) > 0 ? DIOPH_HIGH : DIOPH_LOW) + j);
    return mpz_cmp(scalar(path, level, NORM), path->sum) <= 0;
}

/* The point of `level` gains y times vector t. y is overwritten. */
static dioph_status add_vector(dioph_path *path, size_t level, size_t t)
{
    mpz_neg(path->y, path->y);
    return dioph_store_submul(&path->ctx->arith, &path->points, level, &path->tree->basis, t,
                              path->y);
}

static dioph_status descend(dioph_path *path, size_t level, uint64_t rank)
{
    const dioph_gram *gram = &path->tree->gram;
    const size_t t = level - 1;
    const dioph_stop *stop = stop_at(path, level);
    const bool paired = rank / 2 + rank % 2 <= stop->pairs;
    mpz_set_ui(path->y, paired ? rank / 2 + rank % 2 : rank - stop->pairs);
    if ((!paired || rank % 2 == 1) == stop->downwards)
        mpz_neg(path->y, path->y);
    mpz_set(path->product, scalar(path, level, RESIDUE));
    mpz_addmul(path->product, path->y, dioph_gram_volume(gram, level));
    mpz_add(path->y, path->y, scalar(path, level, NEAREST));
    DIOPH_TRY(dioph_store_copy_entries(&path->points, t, 0, &path->points, level, 0,
                                       path->points.length));
    DIOPH_TRY(add_vector(path, t, t));
    dioph_gram_lift(gram, dioph_path_projection(path, t), dioph_path_projection(path, level), t,
                    path->product);
    set_norm(path, t);
    *stop_at(path, t) = (dioph_stop){0};
    return DIOPH_OK;
}

dioph_status dioph_path_step(dioph_path *path, bool *alive, size_t level, uint64_t rank)
{
    dioph_stop *stop = stop_at(path, level);
    if (!stop->stepped || stop->rank != rank) {
        DIOPH_TRY(descend(path, level, rank));
        stop->stepped = true;
        stop->rank = rank;
        stop->alive = passes_hoelder(path, level - 1);
    }
    *alive = stop->alive;
    return DIOPH_OK;
}

dioph_status dioph_path_centre(dioph_path *path, float *centres, size_t level)
{
    *stop_at(path, level) = (dioph_stop){0};
    for (size_t t = level; t-- > 0;) {
        find_nearest(path, path->y, path->product, level, t);
        centres[t] =
            (float)-dioph_ratio(path->product, dioph_gram_volume(&path->tree->gram, t + 1), 0);
        DIOPH_TRY(add_vector(path, level, t));
    }
    return DIOPH_OK;
}
