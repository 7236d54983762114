#include "solver/search/relaxation.h"

#include "fallback/divide.h"

enum { MULTIPLIERS, CENTRE };

/* The least weight: rounding a centre then moves it by a small part of a lattice step. */
enum { SCALE = 64 };

enum { MAX_SWEEPS = 4096 };

/* Coordinate ascent on integer multipliers. Vectors are scaled by the kernel's Gram determinant. */
typedef struct ascent {
    const dioph_box *box;
    dioph_gram gram;
    dioph_store unit;    /* zero, between uses */
    dioph_store columns; /* what m_j = 1 adds to c; zero until it is needed */
    mpz_srcptr volume;
    mpz_ptr multipliers, centre;
    mpz_t step, wanted, miss;
} ascent;

static dioph_status find_column(ascent *a, size_t j)
{
    mpz_ptr column = dioph_store_mpz(&a->columns, j);
    DIOPH_TRY(dioph_store_set_i64(&a->unit, 0, j, -1));
    dioph_gram_project(&a->gram, column, &a->unit, 0);
    mpz_add(column + j, column + j, a->volume);
    return dioph_store_set_i64(&a->unit, 0, j, 0);
}

static bool pressed(ascent *a, dioph_side side, size_t j)
{
    mpz_srcptr bound = dioph_box_side(a->box, side, j);
    const int inwards = side == DIOPH_LOWER ? 1 : -1;
    if (!bound)
        return false;
    mpz_mul(a->miss, bound, a->volume);
    mpz_sub(a->miss, a->miss, a->centre + j);
    return mpz_sgn(a->multipliers + j) == inwards ||
           (mpz_sgn(a->multipliers + j) == 0 && mpz_sgn(a->miss) == inwards);
}

/* Moves m_j to where c_j meets the side that it presses on, but not past zero. An unknown that the
 * lattice does not move lies in the box, and so never presses. */
static dioph_status adjust(ascent *a, bool *moved, size_t j)
{
    const dioph_side side = pressed(a, DIOPH_LOWER, j) ? DIOPH_LOWER : DIOPH_UPPER;
    if (!pressed(a, side, j))
        return DIOPH_OK;
    mpz_srcptr column = dioph_store_mpz(&a->columns, j);
    if (mpz_sgn(column + j) == 0)
        DIOPH_TRY(find_column(a, j));
    dioph_divide_rounded(a->step, a->miss, column + j, DIOPH_ROUND_NEAREST);
    mpz_add(a->wanted, a->multipliers + j, a->step);
    if (mpz_sgn(a->wanted) == (side == DIOPH_LOWER ? -1 : 1))
        mpz_neg(a->step, a->multipliers + j);
    mpz_add(a->multipliers + j, a->multipliers + j, a->step);
    for (size_t i = 0; i < a->box->n; i++)
        mpz_addmul(a->centre + i, a->step, column + i);
    *moved |= mpz_sgn(a->step) != 0;
    return DIOPH_OK;
}

/* The identity at x = c gives the constant: |c|^2 - 2 sum m_j (c_j - s_j). */
static void find_base(ascent *a, mpz_ptr base)
{
    mpz_set_ui(base, 0);
    for (size_t j = 0; j < a->box->n; j++) {
        const int sign = mpz_sgn(a->multipliers + j);
        mpz_addmul(base, a->centre + j, a->centre + j);
        if (sign != 0 && pressed(a, sign > 0 ? DIOPH_LOWER : DIOPH_UPPER, j)) {
            mpz_mul(a->miss, a->miss, a->volume);
            mpz_mul_2exp(a->miss, a->miss, 1);
            mpz_addmul(base, a->miss, a->multipliers + j);
        }
        mpz_fdiv_q(a->centre + j, a->centre + j, a->volume);
    }
    mpz_fdiv_q(base, base, a->volume);
    mpz_fdiv_q(base, base, a->volume);
}

static dioph_status ascend(dioph_context *ctx, ascent *a, dioph_relaxation *relaxation)
{
    const dioph_solution *lattice = &relaxation->region->lattice;
    const size_t n = a->box->n;
    DIOPH_TRY(dioph_check_memory(&ctx->arith, n, n, sizeof(mpz_t)));
    DIOPH_TRY(dioph_store_reset(&relaxation->vectors, CENTRE + 1, n, DIOPH_WIDTH_GMP));
    DIOPH_TRY(dioph_store_reset(&a->unit, 1, n, DIOPH_WIDTH_64));
    DIOPH_TRY(dioph_store_reset(&a->columns, n, n, DIOPH_WIDTH_GMP));
    DIOPH_TRY(dioph_gram_build(ctx, &a->gram, &lattice->kernel, lattice->kernel.count, n));
    a->volume = dioph_gram_volume(&a->gram, a->gram.count);
    a->multipliers = dioph_store_mpz(&relaxation->vectors, MULTIPLIERS);
    a->centre = dioph_store_mpz(&relaxation->vectors, CENTRE);
    dioph_gram_project(&a->gram, a->centre, &lattice->particular, 0);
    bool moved = true;
    for (size_t sweep = 0; moved && sweep < MAX_SWEEPS; sweep++) {
        moved = false;
        for (size_t j = 0; j < n; j++) {
            DIOPH_TRY(dioph_poll(ctx));
            DIOPH_TRY(adjust(a, &moved, j));
        }
    }
    find_base(a, relaxation->base);
    return DIOPH_OK;
}

dioph_status dioph_relaxation_init(dioph_context *ctx, dioph_relaxation *relaxation,
                                   const dioph_region *region)
{
    *relaxation = (dioph_relaxation){.region = region};
    ascent a = {.box = &region->box};
    mpz_inits(relaxation->base, a.step, a.wanted, a.miss, NULL);
    const dioph_status status = ascend(ctx, &a, relaxation);
    mpz_clears(a.step, a.wanted, a.miss, NULL);
    dioph_gram_free(&a.gram);
    dioph_store_free(&a.unit);
    dioph_store_free(&a.columns);
    return status;
}

void dioph_relaxation_clear(dioph_relaxation *relaxation)
{
    dioph_store_free(&relaxation->vectors);
    mpz_clear(relaxation->base);
}

/* No term of the identity exceeds the gap. */
static void narrow_to_gap(dioph_box *box, const dioph_relaxation *relaxation, size_t j,
                          mpz_srcptr gap, mpz_ptr reach, mpz_ptr value)
{
    mpz_srcptr multiplier = dioph_store_mpz(&relaxation->vectors, MULTIPLIERS) + j;
    mpz_srcptr centre = dioph_store_mpz(&relaxation->vectors, CENTRE) + j;
    if (mpz_sgn(multiplier) != 0) {
        const dioph_side side = mpz_sgn(multiplier) > 0 ? DIOPH_LOWER : DIOPH_UPPER;
        mpz_mul_2exp(value, multiplier, 1);
        mpz_tdiv_q(value, gap, value);
        mpz_add(value, value, dioph_box_side(box, side, j));
        dioph_box_narrow(box, !side, j, value);
    }
    mpz_sqrt(reach, gap);
    mpz_sub(value, centre, reach);
    dioph_box_narrow(box, DIOPH_LOWER, j, value);
    mpz_add(value, centre, reach);
    mpz_add_ui(value, value, 1);
    dioph_box_narrow(box, DIOPH_UPPER, j, value);
}

/* A weight above SCALE adds a multiple of (x_j - lower) (x_j - upper) to SCALE^2 (x_j - m_j)^2. It
 * is large enough to bring the centre to the side that presses, and to even out a range that is
 * short beside the unknown's share of the gap. */
static void choose_axis(dioph_tree *tree, size_t j, mpz_srcptr multiplier, mpz_srcptr gap,
                        mpz_ptr value)
{
    mpz_ptr weight = dioph_tree_axis(tree, DIOPH_WEIGHT) + j;
    mpz_ptr centre = dioph_tree_axis(tree, DIOPH_CENTRE) + j;
    dioph_box_range(value, &tree->box, j);
    mpz_add_ui(value, value, mpz_sgn(value) == 0);
    mpz_mul_ui(weight, gap, 4UL * SCALE * SCALE);
    mpz_fdiv_q_ui(weight, weight, tree->n);
    mpz_fdiv_q(weight, weight, value);
    mpz_abs(centre, multiplier);
    mpz_mul_2exp(centre, centre, 1);
    mpz_add(centre, centre, value);
    mpz_mul_ui(centre, centre, (unsigned long)SCALE * SCALE);
    mpz_fdiv_q(weight, mpz_cmp(centre, weight) > 0 ? centre : weight, value);
    mpz_sqrt(weight, weight);
    mpz_mul(value, weight, weight);
    mpz_sub_ui(value, value, (unsigned long)SCALE * SCALE);
    mpz_add(centre, dioph_box_side(&tree->box, DIOPH_LOWER, j),
            dioph_box_side(&tree->box, DIOPH_UPPER, j));
    mpz_mul(centre, centre, value);
    mpz_addmul_ui(centre, multiplier, 2UL * SCALE * SCALE);
    mpz_add(centre, centre, weight);
    mpz_mul_2exp(value, weight, 1);
    mpz_fdiv_q(centre, centre, value);
}

/* v_j^2 - (SCALE x_j)^2 is convex, and so greatest on a side: the radius is right for any axes. */
static void add_to_radius(dioph_tree *tree, size_t j, mpz_t on_side[2], mpz_ptr value)
{
    for (dioph_side side = DIOPH_LOWER; side <= DIOPH_UPPER; side++) {
        mpz_srcptr bound = dioph_box_side(&tree->box, side, j);
        mpz_mul(value, bound, dioph_tree_axis(tree, DIOPH_WEIGHT) + j);
        mpz_sub(value, value, dioph_tree_axis(tree, DIOPH_CENTRE) + j);
        mpz_mul(on_side[side], value, value);
        mpz_mul_ui(value, bound, SCALE);
        mpz_submul(on_side[side], value, value);
    }
    mpz_add(tree->radius, tree->radius, on_side[mpz_cmp(on_side[1], on_side[0]) > 0]);
}

dioph_status dioph_relaxation_shape(dioph_tree *tree, const dioph_relaxation *relaxation,
                                    mpz_srcptr gap)
{
    DIOPH_TRY(dioph_tree_start(tree, relaxation->region, &relaxation->region->box));
    tree->limited = true;
    mpz_add(tree->norm_limit, relaxation->base, gap);
    mpz_mul_ui(tree->radius, tree->norm_limit, (unsigned long)SCALE * SCALE);
    mpz_t scratch[2], value;
    mpz_inits(scratch[0], scratch[1], value, NULL);
    for (size_t j = 0; j < tree->n; j++)
        narrow_to_gap(&tree->box, relaxation, j, gap, scratch[0], value);
    for (size_t j = 0; j < tree->n && !tree->box.empty; j++) {
        choose_axis(tree, j, dioph_store_mpz(&relaxation->vectors, MULTIPLIERS) + j, gap, value);
        add_to_radius(tree, j, scratch, value);
    }
    mpz_clears(scratch[0], scratch[1], value, NULL);
    tree->box.empty |= mpz_sgn(tree->radius) < 0;
    return DIOPH_OK;
}
