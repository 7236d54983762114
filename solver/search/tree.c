#include "solver/search/tree.h"

#include "solver/core/rows.h"
#include "solver/lattice/lll.h"
#include "solver/search/bkz.h"
#include "solver/search/estimate.h"

#include <math.h>

/* Scaled ranges agree to within one part in 2^this. */
enum { WEIGHT_BITS = 5 };

enum { NARROW_RANGE = 15 };

void dioph_tree_init(dioph_tree *tree)
{
    *tree = (dioph_tree){0};
    mpz_inits(tree->scratch[0], tree->scratch[1], tree->radius, tree->norm_limit, NULL);
}

void dioph_tree_clear(dioph_tree *tree)
{
    dioph_box_free(&tree->box);
    dioph_store_free(&tree->shape);
    dioph_store_free(&tree->target);
    mpz_clears(tree->scratch[0], tree->scratch[1], tree->radius, tree->norm_limit, NULL);
    dioph_store_free(&tree->basis);
    dioph_gram_free(&tree->gram);
    dioph_store_free(&tree->top);
    dioph_store_free(&tree->guess);
    dioph_buffer_free(&tree->log_squares);
}

dioph_status dioph_tree_start(dioph_tree *tree, const dioph_region *region, const dioph_box *box)
{
    tree->region = region;
    tree->n = box->n;
    tree->levels = 0;
    tree->limited = false;
    tree->hint = NULL;
    tree->guess.count = 0;
    mpz_set_ui(tree->radius, 0);
    DIOPH_TRY(dioph_box_copy(&tree->box, box));
    return dioph_store_reset(&tree->shape, DIOPH_HIGH + 1, box->n, DIOPH_WIDTH_GMP);
}

/* Whether the unknown differs between lattice points. */
static bool moves(const dioph_tree *tree, size_t j)
{
    const dioph_store *kernel = &tree->region->lattice.kernel;
    for (size_t i = 0; i < kernel->count; i++)
        if (dioph_store_sign(kernel, i, j) != 0)
            return true;
    return false;
}

void dioph_tree_fit_box(dioph_tree *tree)
{
    dioph_box *box = &tree->box;
    mpz_ptr weight = dioph_tree_axis(tree, DIOPH_WEIGHT);
    mpz_t widest, common, range;
    mpz_inits(widest, common, range, NULL);
    mpz_set_ui(widest, 1);
    for (size_t j = 0; j < tree->n; j++) {
        if (!dioph_box_closed(box, j)) {
            dioph_box_release(box, j);
        } else if (moves(tree, j)) {
            dioph_box_range(weight + j, box, j);
            mpz_add_ui(weight + j, weight + j, mpz_sgn(weight + j) == 0);
        }
        if (mpz_cmp(weight + j, widest) > 0)
            mpz_set(widest, weight + j);
    }
    mpz_mul_2exp(widest, widest, WEIGHT_BITS);
    for (size_t j = 0; j < tree->n; j++)
        if (mpz_sgn(weight + j) != 0) {
            mpz_fdiv_q(weight + j, widest, weight + j);
            mpz_gcd(common, common, weight + j);
        }
    for (size_t j = 0; j < tree->n; j++)
        if (mpz_sgn(weight + j) != 0) {
            mpz_ptr centre = dioph_tree_axis(tree, DIOPH_CENTRE) + j;
            mpz_divexact(weight + j, weight + j, common);
            mpz_add(centre, dioph_box_side(box, DIOPH_LOWER, j),
                    dioph_box_side(box, DIOPH_UPPER, j));
            mpz_mul(centre, centre, weight + j);
            dioph_box_range(range, box, j);
            mpz_mul(range, range, weight + j);
            mpz_addmul(tree->radius, range, range);
            mpz_mul_2exp(weight + j, weight + j, 1);
        }
    mpz_clears(widest, common, range, NULL);
}

static void map_sides(dioph_tree *tree)
{
    mpz_srcptr weight = dioph_tree_axis(tree, DIOPH_WEIGHT);
    for (dioph_side side = DIOPH_LOWER; side <= DIOPH_UPPER; side++) {
        mpz_ptr out = dioph_tree_axis(tree, side == DIOPH_LOWER ? DIOPH_LOW : DIOPH_HIGH);
        for (size_t j = 0; j < tree->n; j++)
            if (mpz_sgn(weight + j) != 0) {
                mpz_mul(out + j, weight + j, dioph_box_side(&tree->box, side, j));
                mpz_sub(out + j, out + j, dioph_tree_axis(tree, DIOPH_CENTRE) + j);
            }
    }
    dioph_box_widest(tree->scratch[0], &tree->box);
    tree->wide = mpz_cmp_ui(tree->scratch[0], NARROW_RANGE) > 0;
}

/* Each vector x of `points` gives one of `out`: weight x - offset, and then x. */
static dioph_status map_points(dioph_context *ctx, dioph_store *out, const dioph_tree *tree,
                               const dioph_store *points, mpz_srcptr offset)
{
    const size_t n = tree->n;
    dioph_status status = dioph_store_start(&ctx->arith, out, points->count, 2 * n);
    mpz_t v;
    mpz_init(v);
    for (size_t i = 0; i < points->count && status == DIOPH_OK; i++) {
        status = dioph_copy_entries(&ctx->arith, out, i, n, points, i, 0, n);
        for (size_t j = 0; j < n && status == DIOPH_OK; j++) {
            dioph_view view;
            mpz_mul(v, dioph_tree_axis(tree, DIOPH_WEIGHT) + j,
                    dioph_store_view(&view, points, i, j));
            if (offset)
                mpz_sub(v, v, offset + j);
            status = dioph_store_assign(&ctx->arith, out, i, j, v);
        }
    }
    mpz_clear(v);
    return status;
}

static dioph_lll_options on_weighted(const dioph_tree *tree)
{
    return (dioph_lll_options){.measured = tree->n, .unproved = true};
}

static double log_of(mpz_srcptr x)
{
    dioph_view one;
    return dioph_log_ratio(x, dioph_view_i128(&one, 1));
}

/* Points spread evenly over the box are taken to be normally distributed. */
static double log_box_solutions(const dioph_tree *tree, double log_distance, double log_volume)
{
    const double two_pi = 6.283185307179586, log_radius = log_of(tree->radius);
    double log_cells = 0, variance = 0, dimension = 0; /* the variance is in squared radii */
    mpz_t width;
    mpz_init(width);
    for (size_t j = 0; j < tree->n; j++) {
        mpz_srcptr weight = dioph_tree_axis(tree, DIOPH_WEIGHT) + j;
        if (mpz_sgn(weight) == 0)
            continue;
        dioph_box_range(width, &tree->box, j);
        mpz_mul(width, width, weight);
        mpz_add(width, width, weight);
        log_cells += log_of(width);
        variance +=
            (exp(2 * log_of(width) - log_radius) - exp(2 * log_of(weight) - log_radius)) / 12;
        dimension++;
    }
    mpz_clear(width);
    const double log_variance = log(variance / dimension) + log_radius;
    return log_cells - log_volume - exp(log_distance - log_variance) / 2 -
           (dimension - (double)tree->levels) / 2 * (log(two_pi) + log_variance);
}

static double log_ball_solutions(double levels, double log_room, double log_volume)
{
    const double two_pi_e = 17.079468445347132;
    return levels / 2 * (log(two_pi_e / levels) + log_room) - log_volume;
}

/* Takes the target into the basis, and measures the tree. */
static dioph_status measure(dioph_context *ctx, dioph_tree *tree)
{
    dioph_store *target = &tree->target;
    mpz_ptr norm = tree->scratch[0], room = tree->scratch[1];
    const size_t levels = tree->levels;
    const dioph_lll_options options = on_weighted(tree);
    DIOPH_TRY(dioph_nearest_plane(ctx, target, &tree->basis, &options));
    DIOPH_TRY(dioph_store_resize(&tree->basis, levels + 1, 2 * tree->n));
    DIOPH_TRY(dioph_copy_entries(&ctx->arith, &tree->basis, levels, 0, target, 0, 0, 2 * tree->n));
    DIOPH_TRY(dioph_gram_build(ctx, &tree->gram, &tree->basis, levels, tree->n));
    DIOPH_TRY(dioph_store_reset(&tree->top, 1, tree->n, DIOPH_WIDTH_GMP));
    double *log_squares = dioph_buffer_reserve(&tree->log_squares, levels, sizeof(double));
    if (!log_squares)
        return DIOPH_ERR_MEMORY;
    mpz_srcptr volume = dioph_gram_volume(&tree->gram, levels);
    dioph_gram_project(&tree->gram, dioph_store_mpz(&tree->top, 0), target, 0);
    dioph_gram_dot(&tree->gram, norm, target, 0, dioph_store_mpz(&tree->top, 0));
    mpz_mul(room, tree->radius, volume);
    mpz_sub(room, room, norm);
    tree->box.empty |= mpz_sgn(room) < 0;
    if (mpz_sgn(room) <= 0)
        mpz_set_ui(room, 1);
    tree->unit_shift = ((long)dioph_mpz_bits(room) - (long)dioph_mpz_bits(volume)) / 2;
    tree->unit_fraction = dioph_ratio(room, volume, 2 * tree->unit_shift);
    const double log_room = dioph_log_ratio(room, volume);
    for (size_t t = 0; t < levels; t++)
        log_squares[t] = dioph_log_ratio(dioph_gram_volume(&tree->gram, t + 1),
                                         dioph_gram_volume(&tree->gram, t)) -
                         log_room;
    tree->log_nodes = dioph_log_nodes(log_squares, levels, log(DIOPH_EFFECTIVE_ROOM));
    return DIOPH_OK;
}

/* The volume and the target's distance are the same for every basis, and doubles will do. */
static dioph_status improve(dioph_context *ctx, dioph_tree *tree, bool one)
{
    double log_volume, log_distance;
    tree->log_solutions = 0;
    DIOPH_TRY(
        dioph_gauge_lattice(ctx, &log_volume, &log_distance, &tree->basis, &tree->target, tree->n));
    const double log_radius = log_of(tree->radius);
    if (tree->levels == 0 || !(log_distance < log_radius))
        return DIOPH_OK;
    const double log_room =
        log_radius + log1p(-exp(log_distance - log_radius)) + log(DIOPH_EFFECTIVE_ROOM);
    tree->log_solutions =
        fmax(0, tree->limited ? log_ball_solutions((double)tree->levels, log_room, log_volume)
                              : log_box_solutions(tree, log_distance, log_volume));
    /* Whoever lists solutions without end should not wait long for the first million. */
    const double log_share = fmin(0, (one ? 0 : log(1e6)) - tree->log_solutions);
    return dioph_bkz(ctx, &tree->basis, tree->n, log_room, log_share);
}

/* In a wide box the ball's centre may lie far outside the solutions, and nearest plane from a point
 * among them does better than the tree. */
static dioph_status try_hint(dioph_context *ctx, dioph_tree *tree, const dioph_store *hint)
{
    const dioph_lll_options options = on_weighted(tree);
    dioph_store *x = &tree->guess, *target = &tree->target;
    DIOPH_TRY(map_points(ctx, x, tree, hint, NULL));
    DIOPH_TRY(dioph_store_widen(x, DIOPH_WIDTH_GMP));
    DIOPH_TRY(
        map_points(ctx, target, tree, &tree->region->lattice.particular, dioph_store_mpz(x, 0)));
    DIOPH_TRY(dioph_nearest_plane(ctx, target, &tree->basis, &options));
    DIOPH_TRY(dioph_store_reset(x, 1, tree->n, DIOPH_WIDTH_64));
    DIOPH_TRY(dioph_store_copy_entries(x, 0, 0, target, 0, tree->n, tree->n));
    x->count = dioph_box_contains(&tree->box, x, 0) &&
               dioph_region_satisfied(ctx, tree->region, x, tree->scratch[0]);
    return DIOPH_OK;
}

dioph_status dioph_tree_guess(dioph_context *ctx, dioph_tree *tree, const dioph_store *hint)
{
    const dioph_lll_options options = on_weighted(tree);
    DIOPH_TRY(map_points(ctx, &tree->basis, tree, &tree->region->lattice.kernel, NULL));
    if (dioph_store_is_zero(&tree->shape, DIOPH_WEIGHT))
        DIOPH_TRY(dioph_store_resize(&tree->basis, 0, 2 * tree->n));
    DIOPH_TRY(dioph_lll_reduce(ctx, &tree->basis, &options));
    tree->levels = tree->basis.count;
    return hint && hint->count > 0 ? try_hint(ctx, tree, hint) : DIOPH_OK;
}

dioph_status dioph_tree_build(dioph_context *ctx, dioph_tree *tree, bool one)
{
    const dioph_lll_options options = on_weighted(tree);
    DIOPH_TRY(dioph_tree_guess(ctx, tree, tree->hint));
    if (tree->guess.count > 0)
        return DIOPH_OK;
    map_sides(tree);
    DIOPH_TRY(map_points(ctx, &tree->target, tree, &tree->region->lattice.particular,
                         dioph_tree_axis(tree, DIOPH_CENTRE)));
    DIOPH_TRY(dioph_nearest_plane(ctx, &tree->target, &tree->basis, &options));
    DIOPH_TRY(improve(ctx, tree, one));
    return measure(ctx, tree);
}

double dioph_tree_units(const dioph_tree *tree, mpz_srcptr x, mpz_srcptr y, int power)
{
    return dioph_ratio(x, y, power * tree->unit_shift) /
           (power == 1 ? sqrt(tree->unit_fraction) : tree->unit_fraction);
}
