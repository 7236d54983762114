/* MGRA's loop, one equation at a time, with the basis kept reduced.
 *
 * Only a few vectors of the kernel are active: just enough to share its volume in short entries.
 * The others wait. Each is a unit vector plus a combination of active ones, and is treated like the
 * particular solution until its turn comes. That keeps every reduction but the last one small. */
#include "solver/lattice/engine.h"

#include "solver/lattice/coarse.h"
#include "solver/lattice/isolate.h"
#include "solver/lattice/nearest.h"

/* More vectors become active when entries would pass this many bits. */
enum { ENTRY_BITS = 15 };

/* Vectors have a value under the present equation, then their n coordinates. */
typedef struct state {
    dioph_store vectors; /* active ones from 0, waiting ones from `next`, and the solution at n */
    dioph_store distant; /* the solution instead, if b is so large that it would widen the rest */
    dioph_store equation, values;
    size_t n, active, next;
    size_t measured; /* active vectors are zero past this many entries */
    size_t bits;     /* of the active coordinates */
    size_t volume;   /* an estimate of the bits in their determinant */
    mpz_t gcd, number;
} state;

static void init_state(void *memory)
{
    state *work = memory;
    mpz_inits(work->gcd, work->number, NULL);
}

static void release_state(void *memory)
{
    state *work = memory;
    mpz_clears(work->gcd, work->number, NULL);
    dioph_store_free(&work->vectors);
    dioph_store_free(&work->distant);
    dioph_store_free(&work->equation);
    dioph_store_free(&work->values);
}

static dioph_span active_span(state *work)
{
    return (dioph_span){&work->vectors, 0, work->active, work->measured};
}

/* The waiting vectors, and the solution if it is kept with them. */
static dioph_span rider_span(state *work)
{
    return (dioph_span){&work->vectors, work->next, work->vectors.count - work->next,
                        work->measured};
}

static dioph_span distant_span(state *work)
{
    return (dioph_span){&work->distant, 0, work->distant.count, work->measured};
}

static dioph_span solution_span(state *work)
{
    return work->distant.count ? distant_span(work)
                               : (dioph_span){&work->vectors, work->n, 1, work->measured};
}

static dioph_status start(dioph_context *ctx, state *work, const dioph_store *a,
                          const dioph_store *b)
{
    const size_t n = work->n = a->length;
    const bool distant = dioph_store_bits(b) > dioph_store_bits(a) + 20;
    work->active = work->next = work->bits = work->volume = 0;
    work->measured = 1;
    DIOPH_TRY(dioph_store_start(&ctx->arith, &work->vectors, n + !distant, n + 1));
    DIOPH_TRY(dioph_store_start(&ctx->arith, &work->distant, distant, n + 1));
    for (size_t i = 0; i < n; i++)
        DIOPH_TRY(dioph_store_set_i64(&work->vectors, i, i + 1, 1));
    return DIOPH_OK;
}

static void activate(state *work, size_t i)
{
    dioph_store_swap(&work->vectors, work->next, i);
    dioph_store_swap(&work->vectors, work->active, work->next++);
    size_t end = work->measured;
    while (end <= work->n && dioph_store_sign(&work->vectors, work->active, end) == 0)
        end++;
    if (end <= work->n) /* its own unit coordinate, the only one that can lie out there */
        work->measured = end + 1;
    work->active++;
}

/* Activates vectors until the volume, with that of the next equation, fits in short entries. Sets
 * *unreduced to the bits that the basis then has to lose. */
static dioph_status make_room(dioph_context *ctx, state *work, size_t *unreduced)
{
    const size_t length = dioph_store_bits(&work->equation) + dioph_bits_u64(work->measured) / 2;
    work->volume = dioph_min(work->volume, work->bits * work->active) + dioph_max(length, 2) - 1;
    const size_t needed = dioph_max(work->volume / ENTRY_BITS, DIOPH_LANES + 1);
    *unreduced = 0;
    if (work->active >= needed || work->next == work->n)
        return DIOPH_OK;
    while (work->active < dioph_round_up(needed + 3, DIOPH_LANES) && work->next < work->n)
        activate(work, work->next);
    if (work->bits <= ENTRY_BITS + 8) {
        *unreduced = work->bits;
        return DIOPH_OK;
    }
    bool clear;
    dioph_span basis = active_span(work);
    return dioph_coarse_lll(ctx, &clear, &basis, rider_span(work), 0.75);
}

static dioph_status evaluate(dioph_context *ctx, state *work, dioph_span span)
{
    DIOPH_TRY(dioph_store_start(&ctx->arith, &work->values, 1, span.count));
    DIOPH_TRY(dioph_store_dots(&ctx->arith, &work->values, 0, span.store, span.first, span.count,
                               &work->equation, 0));
    const bool words = work->values.width == DIOPH_WIDTH_64 && span.store->width == DIOPH_WIDTH_64;
    for (size_t i = 0; i < span.count; i++) {
        dioph_view view;
        if (words)
            dioph_store_i64(span.store, span.first + i)[0] = dioph_store_i64(&work->values, 0)[i];
        else
            DIOPH_TRY(dioph_store_assign(&ctx->arith, span.store, span.first + i, 0,
                                         dioph_store_view(&view, &work->values, 0, i)));
    }
    return DIOPH_OK;
}

/* The value of the solution is its residual. */
static dioph_status evaluate_all(dioph_context *ctx, state *work, mpz_srcptr right_side)
{
    DIOPH_TRY(evaluate(ctx, work, active_span(work)));
    DIOPH_TRY(evaluate(ctx, work, rider_span(work)));
    DIOPH_TRY(evaluate(ctx, work, distant_span(work)));
    const dioph_span solution = solution_span(work);
    dioph_view view;
    mpz_sub(work->number, dioph_store_view(&view, solution.store, solution.first, 0), right_side);
    return dioph_store_assign(&ctx->arith, solution.store, solution.first, 0, work->number);
}

/* Finds the gcd of the values, and activates vectors until the active ones reach it. */
static void reach_gcd(state *work)
{
    dioph_view view;
    mpz_set_ui(work->gcd, 0);
    for (size_t i = 0; i < work->active && mpz_cmp_ui(work->gcd, 1) != 0; i++)
        mpz_gcd(work->gcd, work->gcd, dioph_store_view(&view, &work->vectors, i, 0));
    for (size_t i = work->next; i < work->n && mpz_cmp_ui(work->gcd, 1) != 0; i++) {
        mpz_srcptr value = dioph_store_view(&view, &work->vectors, i, 0);
        if (!mpz_divisible_p(value, work->gcd)) {
            mpz_gcd(work->gcd, work->gcd, value);
            activate(work, i);
        }
    }
}

/* Clears any values that are left, with the vector that was just dropped. */
static dioph_status clear_values(dioph_context *ctx, state *work, dioph_span span)
{
    bool changed = false, clear;
    for (size_t i = span.first; i < span.first + span.count; i++) {
        if (dioph_store_sign(span.store, i, 0) == 0)
            continue;
        dioph_view value, gcd;
        mpz_divexact(work->number, dioph_store_view(&value, span.store, i, 0),
                     dioph_store_view(&gcd, &work->vectors, work->active, 0));
        DIOPH_TRY(dioph_store_submul(&ctx->arith, span.store, i, &work->vectors, work->active,
                                     work->number));
        changed = true;
    }
    if (!changed || dioph_span_widest(ctx, span) <= work->bits + 4)
        return DIOPH_OK;
    return dioph_coarse_nearest(ctx, &clear, span, active_span(work));
}

static dioph_status add_equation(dioph_context *ctx, state *work, dioph_solution *out,
                                 const dioph_store *a, const dioph_store *b, size_t row)
{
    size_t unreduced;
    dioph_view view;
    DIOPH_TRY(dioph_store_start(&ctx->arith, &work->equation, 1, work->n + 1));
    DIOPH_TRY(dioph_store_copy_entries(&work->equation, 0, 1, a, row, 0, work->n));
    DIOPH_TRY(make_room(ctx, work, &unreduced));
    DIOPH_TRY(evaluate_all(ctx, work, dioph_store_view(&view, b, 0, row)));
    reach_gcd(work);
    const dioph_span solution = solution_span(work);
    out->solvable =
        mpz_divisible_p(dioph_store_view(&view, solution.store, solution.first, 0), work->gcd);
    if (!out->solvable || mpz_sgn(work->gcd) == 0)
        return DIOPH_OK;
    DIOPH_TRY(dioph_isolate_value(ctx, active_span(work), rider_span(work), unreduced));
    work->active--;
    out->rank++;
    work->bits = dioph_coordinate_bits(active_span(work));
    DIOPH_TRY(clear_values(ctx, work, rider_span(work)));
    DIOPH_TRY(clear_values(ctx, work, distant_span(work)));
    return dioph_store_narrow(&work->vectors, ctx->arith.min_width);
}

static dioph_status give_answer(dioph_context *ctx, state *work, dioph_solution *out)
{
    const size_t n = work->n;
    const dioph_span solution = solution_span(work);
    DIOPH_TRY(dioph_store_start(&ctx->arith, &out->kernel, n - out->rank, n));
    DIOPH_TRY(dioph_store_start(&ctx->arith, &out->particular, 1, n));
    for (size_t i = 0; i < n - out->rank; i++)
        DIOPH_TRY(dioph_store_copy_entries(&out->kernel, i, 0, &work->vectors,
                                           i < work->active ? i : i + out->rank, 1, n));
    DIOPH_TRY(
        dioph_store_copy_entries(&out->particular, 0, 0, solution.store, solution.first, 1, n));
    return dioph_lll_reduce(ctx, &out->kernel, &(dioph_lll_options){.targets = &out->particular});
}

dioph_status dioph_lattice_solve(dioph_context *ctx, dioph_solution *out, const dioph_store *a,
                                 const dioph_store *b)
{
    static const dioph_workspace_type type = {sizeof(state), init_state, release_state};
    state *work = dioph_workspace(ctx, &type);
    if (!work)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(start(ctx, work, a, b));
    out->solvable = true;
    out->rank = 0;
    for (size_t row = 0; row < a->count && out->solvable; row++) {
        DIOPH_TRY(dioph_progress(ctx, "equations", row, a->count));
        DIOPH_TRY(add_equation(ctx, work, out, a, b, row));
    }
    return out->solvable ? give_answer(ctx, work, out) : DIOPH_OK;
}
