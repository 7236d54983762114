#include "solver/modular/words.h"

#include "kernels/cpu.h"
#include "kernels/minors/minors.h"
#include "solver/modular/modular.h"

enum {
    MOST_ENTRIES = 1 << 18, /* a few milliseconds, since the kernels never poll */
    MOST_COLUMNS = 1 << 11,
    TYPICAL_MINOR_BITS = DIOPH_MINOR_BITS - 4 /* those with b are longer */
};

/* The general route picks its pivots modulo this prime. They are the ones picked here unless it
 * divides the determinant, and the two routes must give the same digits. */
enum { FIRST_PRIME = DIOPH_PRIME_LIMIT - 1 };

static void release_room(void *memory)
{
    dioph_buffer_free(memory);
}

static const dioph_workspace_type room_type = {sizeof(dioph_buffer), NULL, release_room};

/* A random minor of order r has about r (bits - 2 + log2(r) / 2) bits; this counts in eighths. */
bool dioph_minors_look_short(size_t m, size_t n, size_t bits)
{
    const size_t r = dioph_min(m, n);
    return r > 0 && r <= DIOPH_MINORS_MOST_RANK && n <= MOST_COLUMNS && m <= MOST_ENTRIES &&
           m * n <= MOST_ENTRIES &&
           r * (8 * bits + dioph_bits_u64(r * r * r * r)) <= 8 * TYPICAL_MINOR_BITS + 17 * r;
}

dioph_status dioph_solve_in_words(dioph_context *ctx, dioph_solution *out, dioph_store *denominator,
                                  bool *finished, const dioph_store *a, const dioph_store *b,
                                  size_t bits)
{
    const size_t m = a->count, n = a->length;
    *finished = false;
    if (a->width != DIOPH_WIDTH_64 || b->width != DIOPH_WIDTH_64)
        return DIOPH_OK;
    const dioph_minors_kernels *kernels = DIOPH_TABLE_FOR(ctx->options.isa, dioph_minors);
    dioph_buffer *room = dioph_workspace(ctx, &room_type);
    dioph_minors minors;
    minors.n = n;
    minors.stride = dioph_round_up(n + 1, DIOPH_LANES);
    if (!room ||
        !dioph_buffer_reserve(room, dioph_minors_rows(n) * minors.stride, sizeof(dioph_i64)))
        return DIOPH_ERR_MEMORY;
    minors.rows = room->data;
    dioph_minors_outcome outcome = kernels->eliminate(
        &minors, dioph_store_i64(a, 0), dioph_store_i64(b, 0), m, (dioph_u64)1 << bits);
    const size_t free = n - minors.rank;
    if (outcome == DIOPH_MINORS_HOLD) {
        if (minors.determinant % FIRST_PRIME == 0)
            return DIOPH_OK;
        DIOPH_TRY(dioph_check_memory(&ctx->arith, free + 1, n, sizeof(dioph_i64)));
        DIOPH_TRY(dioph_store_reset(&out->kernel, free, n, DIOPH_WIDTH_64));
        DIOPH_TRY(dioph_store_reset(&out->particular, 1, n, DIOPH_WIDTH_64));
        if (denominator)
            DIOPH_TRY(dioph_store_reset(denominator, 1, 1, DIOPH_WIDTH_64));
        outcome = kernels->solve(&minors, dioph_store_i64(&out->kernel, 0),
                                 dioph_store_i64(&out->particular, 0),
                                 denominator ? dioph_store_i64(denominator, 0) : NULL);
    }
    *finished = outcome != DIOPH_MINORS_OVERFLOW;
    out->solvable = outcome == DIOPH_MINORS_HOLD;
    out->rank = minors.rank;
    return DIOPH_OK;
}

/* Spare lanes repeat the last system. Returns false if memory is short. */
static bool fill_lanes(dioph_minors_group *lanes, size_t count, const dioph_group *group,
                       size_t first)
{
    for (size_t lane = 0; lane < count; lane++) {
        const size_t i = dioph_min(first + lane, group->count - 1);
        dioph_store *kernel = &group->results[i]->parts[DIOPH_PART_KERNEL].store;
        dioph_store *solution = &group->results[i]->parts[DIOPH_PART_PARTICULAR].store;
        if (dioph_store_shape(kernel, group->n - group->m, group->n, DIOPH_WIDTH_64) != DIOPH_OK ||
            dioph_store_shape(solution, 1, group->n, DIOPH_WIDTH_64) != DIOPH_OK)
            return false;
        lanes->a[lane] = group->a[i];
        lanes->b[lane] = group->b[i];
        lanes->kernel[lane] = dioph_store_i64(kernel, 0);
        lanes->solution[lane] = dioph_store_i64(solution, 0);
    }
    return true;
}

uint64_t dioph_solve_group_in_words(dioph_context *ctx, const dioph_group *group)
{
    const dioph_minors_kernels *kernels = DIOPH_TABLE_FOR(ctx->options.isa, dioph_minors);
    const size_t m = group->m, n = group->n;
    if (!kernels->solve_together || m > n || m > DIOPH_TOGETHER_ROWS ||
        n > DIOPH_TOGETHER_COLUMNS ||
        dioph_check_memory(&ctx->arith, n - m + 1, n, sizeof(dioph_i64)) != DIOPH_OK)
        return 0;
    dioph_minors_group lanes = {.m = m, .n = n, .pitch = group->pitch};
    uint64_t answered = 0;
    for (size_t first = 0; first < group->count; first += kernels->lanes) {
        const unsigned solved =
            fill_lanes(&lanes, kernels->lanes, group, first) ? kernels->solve_together(&lanes) : 0;
        /* The rest are likely to fail for the same reason. */
        if (2 * (size_t)__builtin_popcount(solved) < kernels->lanes)
            break;
        for (size_t lane = 0; lane < dioph_min(kernels->lanes, group->count - first); lane++)
            if (solved >> lane & 1 && lanes.determinants[lane] % FIRST_PRIME != 0 &&
                (!group->takes || group->takes(m, n, dioph_bits_u64(lanes.magnitudes[lane])))) {
                dioph_group_answered(group->results[first + lane], DIOPH_METHOD_MODULAR, m);
                answered |= (uint64_t)1 << (first + lane);
            }
    }
    return answered;
}
