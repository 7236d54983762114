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

dioph_status dioph_solve_in_words(dioph_context *ctx, dioph_solution *out, bool *finished,
                                  const dioph_store *a, const dioph_store *b, size_t bits)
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
        outcome = kernels->solve(&minors, dioph_store_i64(&out->kernel, 0),
                                 dioph_store_i64(&out->particular, 0));
    }
    *finished = outcome != DIOPH_MINORS_OVERFLOW;
    out->solvable = outcome == DIOPH_MINORS_HOLD;
    out->rank = minors.rank;
    return DIOPH_OK;
}
