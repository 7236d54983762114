/* The tableau is fraction-free: row i reads  scale x[basic[i]] + sum of T[i][j] x[j] = T[i][n] over
 * the nonbasic j, whose values are integers in the box. Falling back on Bland's rule of the least
 * index makes both phases finite. */
#include "solver/search/simplex.h"

#define NONE SIZE_MAX

typedef struct simplex {
    dioph_context *ctx;
    dioph_box *box;
    size_t rows, n;
    dioph_store tableau;
    dioph_store values; /* of each unknown: as it is if nonbasic, else times `scale` */
    size_t *basic, *row_of;
    size_t patience; /* steps left before Bland's rule takes over from the steepest */
    bool *endless;   /* a side after a side: a ray has been seen to lead there */
    mpz_t scale;     /* positive */
    mpz_t room, rate, least_room, least_rate, left, right;
} simplex;

static mpz_ptr row(const simplex *s, size_t i)
{
    return dioph_store_mpz(&s->tableau, i);
}

static mpz_ptr value(const simplex *s, size_t j)
{
    return dioph_store_mpz(&s->values, 0) + j;
}

static void update_values(simplex *s)
{
    for (size_t i = 0; i < s->rows; i++) {
        if (s->basic[i] == NONE)
            continue;
        mpz_ptr x = value(s, s->basic[i]);
        mpz_set(x, row(s, i) + s->n);
        for (size_t j = 0; j < s->n; j++)
            if (s->row_of[j] == NONE)
                mpz_submul(x, row(s, i) + j, value(s, j));
    }
}

static dioph_status pivot(simplex *s, size_t r, size_t entering)
{
    mpz_srcptr source = row(s, r);
    if (mpz_sgn(source + entering) < 0)
        dioph_store_negate(&s->tableau, r);
    for (size_t i = 0; i < s->rows; i++) {
        if (i == r)
            continue;
        DIOPH_TRY(dioph_progress(s->ctx, "bounds", 0, 0));
        mpz_ptr target = row(s, i);
        mpz_set(s->left, target + entering);
        for (size_t j = 0; j <= s->n; j++) {
            if (mpz_sgn(target + j) == 0 && mpz_sgn(source + j) == 0)
                continue;
            mpz_mul(s->right, target + j, source + entering);
            mpz_submul(s->right, s->left, source + j);
            mpz_divexact(target + j, s->right, s->scale);
        }
    }
    mpz_set(s->scale, source + entering);
    if (s->basic[r] != NONE)
        s->row_of[s->basic[r]] = NONE;
    s->basic[r] = entering;
    s->row_of[entering] = r;
    return DIOPH_OK;
}

/* The basic unknown of row r comes to rest on that side, and `entering` takes its place. */
static dioph_status exchange(simplex *s, size_t r, dioph_side side, size_t entering)
{
    mpz_set(value(s, s->basic[r]), dioph_box_side(s->box, side, s->basic[r]));
    DIOPH_TRY(pivot(s, r, entering));
    update_values(s);
    return DIOPH_OK;
}

/* The distance from the unknown to that side, in the scale of its value; false if it is infinite.
 */
static bool room_to(simplex *s, mpz_ptr out, dioph_side side, size_t j)
{
    mpz_srcptr bound = dioph_box_side(s->box, side, j);
    if (!bound)
        return false;
    if (s->row_of[j] == NONE)
        mpz_set(out, bound);
    else
        mpz_mul(out, bound, s->scale);
    mpz_sub(out, out, value(s, j));
    if (side == DIOPH_LOWER)
        mpz_neg(out, out);
    return true;
}

static bool can_move(simplex *s, dioph_side side, size_t j)
{
    return !room_to(s, s->room, side, j) || mpz_sgn(s->room) > 0;
}

/* The side that one unknown of a row heads for when the other, j, heads for `side`. */
static dioph_side follows(const simplex *s, size_t r, size_t j, dioph_side side)
{
    return mpz_sgn(row(s, r) + j) < 0 ? side : !side;
}

/* A nonbasic unknown that can move the basic one of row r toward `side`, or NONE. */
static size_t find_lever(simplex *s, size_t r, dioph_side side)
{
    mpz_srcptr rates = row(s, r);
    size_t lever = NONE;
    s->patience -= s->patience > 0;
    for (size_t j = 0; j < s->n && (lever == NONE || s->patience > 0); j++)
        if (s->row_of[j] == NONE && mpz_sgn(rates + j) != 0 &&
            (lever == NONE || mpz_cmpabs(rates + j, rates + lever) > 0) &&
            can_move(s, follows(s, r, j, side), j))
            lever = j;
    return lever;
}

/* Brings the basic unknowns into the box, or finds it empty. */
static dioph_status restore(simplex *s)
{
    s->patience = 2 * s->n;
    for (size_t k = 0; k < 2 * s->n && !s->box->empty;) {
        const size_t j = k / 2, r = s->row_of[j];
        const dioph_side side = k++ % 2;
        if (r == NONE || !room_to(s, s->room, side, j) || mpz_sgn(s->room) >= 0)
            continue;
        const size_t entering = find_lever(s, r, !side);
        if (entering == NONE)
            s->box->empty = true;
        else
            DIOPH_TRY(exchange(s, r, side, entering));
        k = 0;
    }
    return DIOPH_OK;
}

/* The first of the unknowns that stop `entering` soonest on its way to `side`, or NONE. */
static size_t first_blocker(simplex *s, size_t entering, dioph_side side)
{
    size_t blocker = NONE;
    for (size_t j = 0; j < s->n; j++) {
        const size_t r = s->row_of[j];
        if (j != entering && (r == NONE || mpz_sgn(row(s, r) + entering) == 0))
            continue;
        if (!room_to(s, s->room, j == entering ? side : follows(s, r, entering, side), j))
            continue;
        if (j == entering)
            mpz_set_ui(s->rate, 1);
        else
            mpz_abs(s->rate, row(s, r) + entering);
        mpz_mul(s->left, s->room, s->least_rate);
        mpz_mul(s->right, s->least_room, s->rate);
        if (blocker == NONE || mpz_cmp(s->left, s->right) < 0) {
            blocker = j;
            mpz_swap(s->least_room, s->room);
            mpz_swap(s->least_rate, s->rate);
        }
    }
    return blocker;
}

static void note_ray(simplex *s, size_t entering, dioph_side way)
{
    s->endless[way * s->n + entering] = true;
    for (size_t r = 0; r < s->rows; r++)
        if (s->basic[r] != NONE && mpz_sgn(row(s, r) + entering) != 0)
            s->endless[follows(s, r, entering, way) * s->n + s->basic[r]] = true;
}

/* Moves unknown j as far toward `side` as it goes, unless that is without end. */
static dioph_status push(simplex *s, size_t j, dioph_side side)
{
    s->patience = 2 * s->n;
    while (!s->endless[side * s->n + j] && can_move(s, side, j)) {
        DIOPH_TRY(dioph_poll(s->ctx));
        const size_t r = s->row_of[j], entering = r == NONE ? j : find_lever(s, r, side);
        if (entering == NONE)
            break;
        const dioph_side way = r == NONE ? side : follows(s, r, entering, side);
        const size_t blocker = first_blocker(s, entering, way);
        if (blocker == NONE) {
            note_ray(s, entering, way);
            break;
        }
        const size_t leaving = s->row_of[blocker];
        if (leaving != NONE) {
            DIOPH_TRY(exchange(s, leaving, follows(s, leaving, entering, way), entering));
        } else {
            mpz_set(value(s, entering), dioph_box_side(s->box, way, entering));
            update_values(s);
        }
    }
    return DIOPH_OK;
}

/* The unknown's value, rounded away from `side`. */
static mpz_srcptr rounded(simplex *s, size_t j, dioph_side side)
{
    if (s->row_of[j] == NONE)
        return value(s, j);
    (side == DIOPH_UPPER ? mpz_fdiv_q : mpz_cdiv_q)(s->left, value(s, j), s->scale);
    return s->left;
}

/* A zero tableau, with each unknown on a side if it has one. `finish` follows in any case. */
static dioph_status begin(dioph_context *ctx, simplex *s, dioph_box *box, size_t rows)
{
    *s = (simplex){.ctx = ctx, .box = box, .rows = rows, .n = box->n};
    mpz_inits(s->scale, s->room, s->rate, s->least_room, s->least_rate, s->left, s->right, NULL);
    mpz_set_ui(s->scale, 1);
    s->basic = dioph_alloc(rows + s->n, sizeof(size_t));
    s->endless = dioph_alloc_zero(s->n, 2 * sizeof(bool));
    if (!s->basic || !s->endless)
        return DIOPH_ERR_MEMORY;
    s->row_of = s->basic + rows;
    DIOPH_TRY(dioph_check_memory(&ctx->arith, rows, s->n + 1, sizeof(mpz_t)));
    DIOPH_TRY(dioph_store_reset(&s->tableau, rows, s->n + 1, DIOPH_WIDTH_GMP));
    DIOPH_TRY(dioph_store_reset(&s->values, 1, s->n, DIOPH_WIDTH_GMP));
    for (size_t k = 0; k < rows + s->n; k++)
        s->basic[k] = NONE;
    for (size_t j = 0; j < s->n; j++)
        for (dioph_side side = DIOPH_LOWER; side <= DIOPH_UPPER; side++)
            if (dioph_box_side(box, !side, j))
                mpz_set(value(s, j), dioph_box_side(box, !side, j));
    return DIOPH_OK;
}

static void finish(simplex *s)
{
    mpz_clears(s->scale, s->room, s->rate, s->least_room, s->least_rate, s->left, s->right, NULL);
    dioph_store_free(&s->tableau);
    dioph_store_free(&s->values);
    dioph_free(s->basic);
    dioph_free(s->endless);
}

/* Rounds the side inwards to the unknown's extreme. */
static dioph_status cut(simplex *s, size_t j, dioph_side side)
{
    DIOPH_TRY(push(s, j, side));
    if (s->endless[side * s->n + j] || !dioph_box_narrow(s->box, side, j, rounded(s, j, side)))
        return DIOPH_OK;
    return restore(s);
}

/* Congruences leave their rows zero, as dependent equations do. */
static dioph_status load_equations(simplex *s, const dioph_region *region)
{
    for (size_t i = 0; i < s->rows; i++)
        if (dioph_store_sign(&region->moduli, 0, i) == 0) {
            DIOPH_TRY(dioph_store_copy_entries(&s->tableau, i, 0, &region->a, i, 0, s->n));
            dioph_store_get(row(s, i) + s->n, &region->b, 0, i);
        }
    for (size_t i = 0; i < s->rows; i++) {
        size_t j = 0;
        while (j <= s->n && mpz_sgn(row(s, i) + j) == 0)
            j++;
        if (j < s->n)
            DIOPH_TRY(pivot(s, i, j));
        s->box->empty |= j == s->n;
    }
    update_values(s);
    return restore(s);
}

static dioph_status bound_all(simplex *s, dioph_store *interior, const dioph_region *region)
{
    DIOPH_TRY(load_equations(s, region));
    DIOPH_TRY(dioph_store_reset(interior, 1, s->n, DIOPH_WIDTH_GMP));
    mpz_ptr sum = dioph_store_mpz(interior, 0);
    for (size_t k = 0; k < 2 * s->n && !s->box->empty; k++) {
        const dioph_side side = k >= s->n;
        DIOPH_TRY(cut(s, side ? k - s->n : k, side));
        for (size_t j = 0; j < s->n; j++)
            mpz_add(sum + j, sum + j, rounded(s, j, side));
    }
    for (size_t j = 0; j < s->n; j++)
        mpz_fdiv_q_ui(sum + j, sum + j, 2 * s->n);
    return DIOPH_OK;
}

dioph_status dioph_simplex_bounds(dioph_context *ctx, dioph_box *box, dioph_store *interior,
                                  const dioph_region *region)
{
    simplex s;
    dioph_status status = begin(ctx, &s, box, region->a.count);
    if (status == DIOPH_OK)
        status = bound_all(&s, interior, region);
    finish(&s);
    return status;
}

/* The unknowns are y_0 ... y_t and then x, which starts basic. */
static dioph_status bound_coefficient(simplex *s, const dioph_store *basis, size_t t,
                                      const dioph_store *points, size_t i)
{
    for (size_t j = 0; j < s->rows; j++) {
        const size_t entry = basis->length - s->rows + j;
        for (size_t k = 0; k <= t; k++) {
            dioph_view view;
            mpz_neg(row(s, j) + k, dioph_store_view(&view, basis, k, entry));
        }
        s->basic[j] = t + 1 + j;
        s->row_of[t + 1 + j] = j;
        mpz_set_ui(row(s, j) + t + 1 + j, 1);
        dioph_store_get(row(s, j) + s->n, points, i, entry);
    }
    update_values(s);
    DIOPH_TRY(restore(s));
    for (dioph_side side = DIOPH_LOWER; side <= DIOPH_UPPER && !s->box->empty; side++)
        DIOPH_TRY(cut(s, t, side));
    return DIOPH_OK;
}

dioph_status dioph_simplex_range(dioph_context *ctx, mpz_ptr low, mpz_ptr high,
                                 const dioph_box *box, const dioph_store *basis, size_t t,
                                 const dioph_store *points, size_t i)
{
    dioph_box all = {0};
    dioph_status status = dioph_box_reset(&all, t + 1 + box->n);
    if (status == DIOPH_OK) {
        dioph_box_narrow(&all, DIOPH_LOWER, t, low);
        dioph_box_narrow(&all, DIOPH_UPPER, t, high);
        for (size_t k = 0; k < 2 * box->n; k++)
            if (dioph_box_side(box, k % 2, k / 2))
                dioph_box_narrow(&all, k % 2, t + 1 + k / 2, dioph_box_side(box, k % 2, k / 2));
        simplex s;
        status = begin(ctx, &s, &all, box->n);
        if (status == DIOPH_OK)
            status = bound_coefficient(&s, basis, t, points, i);
        finish(&s);
        mpz_set(low, dioph_box_side(&all, DIOPH_LOWER, t));
        mpz_set(high, dioph_box_side(&all, DIOPH_UPPER, t));
        if (all.empty)
            mpz_sub_ui(high, low, 1);
    }
    dioph_box_free(&all);
    return status;
}
