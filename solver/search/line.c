#include "solver/search/line.h"

#include "fallback/divide.h"

/* Sides and points below 2^this have differences that fit a word. */
enum { SMALL_BITS = 62 };

void dioph_line_init(dioph_line *line)
{
    *line = (dioph_line){0};
    mpz_inits(line->length, line->first, line->last, line->left, line->right, NULL);
}

void dioph_line_clear(dioph_line *line)
{
    dioph_store_free(&line->direction);
    dioph_store_free(&line->sides);
    dioph_store_free(&line->point);
    mpz_clears(line->length, line->first, line->last, line->left, line->right, NULL);
}

dioph_status dioph_line_attach(dioph_context *ctx, dioph_line *line, const dioph_tree *tree)
{
    const size_t n = tree->n;
    line->ctx = ctx;
    line->tree = tree;
    DIOPH_TRY(dioph_store_start(&ctx->arith, &line->point, 1, n));
    DIOPH_TRY(dioph_store_start(&ctx->arith, &line->direction, 1, n));
    if (tree->levels > 0)
        DIOPH_TRY(dioph_store_copy_entries(&line->direction, 0, 0, &tree->basis, 0, n, n));
    if (dioph_box_first_open(&tree->box) < n || dioph_store_bits(&tree->box.sides) > SMALL_BITS)
        return dioph_store_reset(&line->sides, 0, n, DIOPH_WIDTH_64);
    DIOPH_TRY(dioph_store_copy(&line->sides, &tree->box.sides));
    return dioph_store_narrow(&line->sides, DIOPH_WIDTH_64);
}

static int64_t floor_quotient(int64_t x, int64_t divisor)
{
    return divisor == 1 ? x : x / divisor - (x % divisor < 0);
}

/* Both find the steps first..last that stay in the box, and tell whether there are any. */
static bool clip_words(dioph_line *line)
{
    const int64_t *x = dioph_store_i64(&line->point, 0), *d = dioph_store_i64(&line->direction, 0);
    const int64_t *lower = dioph_store_i64(&line->sides, DIOPH_LOWER);
    const int64_t *upper = dioph_store_i64(&line->sides, DIOPH_UPPER);
    int64_t back = line->tree->levels > 0 ? INT64_MAX : 0, ahead = back;
    for (size_t j = 0; j < line->tree->n; j++) {
        const int64_t down = x[j] - lower[j], up = upper[j] - x[j];
        if (d[j] == 0) {
            if (down < 0 || up < 0)
                return false;
            continue;
        }
        const int64_t size = d[j] < 0 ? -d[j] : d[j];
        const int64_t behind = floor_quotient(d[j] < 0 ? up : down, size);
        const int64_t before = floor_quotient(d[j] < 0 ? down : up, size);
        back = behind < back ? behind : back;
        ahead = before < ahead ? before : ahead;
    }
    mpz_set_si(line->first, -back);
    mpz_set_si(line->last, ahead);
    return -back <= ahead;
}

static bool clip(dioph_line *line)
{
    /* With no direction the steps are 0..0. Any other moves an unknown that has both sides. */
    bool known[2] = {line->tree->levels == 0, line->tree->levels == 0};
    mpz_set_ui(line->first, 0);
    mpz_set_ui(line->last, 0);
    for (size_t k = 0; k < 2 * line->tree->n; k++) {
        const size_t j = k / 2;
        const dioph_side side = k % 2;
        mpz_srcptr bound = dioph_box_side(&line->tree->box, side, j);
        if (!bound)
            continue;
        dioph_view x, view;
        mpz_srcptr d = dioph_store_view(&view, &line->direction, 0, j);
        mpz_sub(line->left, bound, dioph_store_view(&x, &line->point, 0, j));
        if (mpz_sgn(d) == 0) {
            if (mpz_sgn(line->left) == (side == DIOPH_UPPER ? -1 : 1))
                return false;
            continue;
        }
        const bool ahead = (mpz_sgn(d) > 0) == (side == DIOPH_UPPER);
        mpz_ptr end = ahead ? line->last : line->first;
        (ahead ? mpz_fdiv_q : mpz_cdiv_q)(line->left, line->left, d);
        if (!known[ahead] || (mpz_cmp(line->left, end) < 0) == ahead)
            mpz_swap(end, line->left);
        known[ahead] = true;
    }
    return mpz_cmp(line->first, line->last) <= 0;
}

/* `steps` is overwritten. */
static dioph_status move(dioph_line *line, mpz_ptr steps)
{
    mpz_sub(line->length, line->length, steps);
    mpz_neg(steps, steps);
    return dioph_store_submul(&line->ctx->arith, &line->point, 0, &line->direction, 0, steps);
}

dioph_status dioph_line_meet(dioph_line *line, const dioph_store *points, size_t i)
{
    const size_t n = line->tree->n;
    DIOPH_TRY(dioph_store_copy_entries(&line->point, 0, 0, points, i, n, n));
    const bool small = line->sides.count > 0 && line->point.width == DIOPH_WIDTH_64 &&
                       line->direction.width == DIOPH_WIDTH_64 &&
                       dioph_store_vector_bits(&line->point, 0) <= SMALL_BITS;
    if (!(small ? clip_words(line) : clip(line))) {
        mpz_set_ui(line->length, 0);
        return DIOPH_OK;
    }
    mpz_add_ui(line->length, line->last, 1);
    return move(line, line->first);
}

dioph_status dioph_line_advance(dioph_line *line)
{
    mpz_set_ui(line->first, 1);
    return move(line, line->first);
}

dioph_status dioph_line_shorten(dioph_line *line)
{
    const dioph_arith *arith = &line->ctx->arith;
    dioph_store_dot(arith, line->left, &line->point, 0, &line->direction, 0);
    if (mpz_sgn(line->left) >= 0)
        return DIOPH_OK;
    dioph_store_dot(arith, line->right, &line->direction, 0, &line->direction, 0);
    mpz_neg(line->left, line->left);
    dioph_divide_rounded(line->first, line->left, line->right, DIOPH_ROUND_NEAREST);
    if (mpz_cmp(line->first, line->length) >= 0)
        mpz_sub_ui(line->first, line->length, 1);
    return move(line, line->first);
}

static bool inside(const dioph_line *line)
{
    if (line->sides.count == 0 || line->point.width != DIOPH_WIDTH_64)
        return dioph_box_contains(&line->tree->box, &line->point, 0);
    const int64_t *x = dioph_store_i64(&line->point, 0);
    const int64_t *lower = dioph_store_i64(&line->sides, DIOPH_LOWER);
    const int64_t *upper = dioph_store_i64(&line->sides, DIOPH_UPPER);
    for (size_t j = 0; j < line->tree->n; j++)
        if (x[j] < lower[j] || x[j] > upper[j])
            return false;
    return true;
}

dioph_status dioph_line_check(dioph_line *line)
{
    if (inside(line) &&
        dioph_region_satisfied(line->ctx, line->tree->region, &line->point, line->left))
        return DIOPH_OK;
    return dioph_fail(line->ctx, DIOPH_ERR_INTERNAL,
                      "the search reached a point that is no solution");
}
