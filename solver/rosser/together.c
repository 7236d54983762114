#include "solver/rosser/together.h"

#include "kernels/cpu.h"
#include "kernels/rosser/rosser.h"
#include "solver/rosser/rosser.h"

enum {
    FEWEST_SYSTEMS = DIOPH_LANE_SYSTEMS / 2,
    LIKELY_BITS = 20 /* of the last top row, which has about bits n / (n - m + 1) */
};

/* Whether the system may take a lane, and is likely to stay in it. */
static bool suits_lane(const dioph_group *group, size_t system)
{
    const size_t m = group->m, n = group->n;
    dioph_u64 in_a = 0, in_b = 0;
    for (size_t i = 0; i < m; i++) {
        for (size_t j = 0; j < n; j++)
            in_a |= dioph_abs_i64(group->a[system][i * group->pitch + j]);
        in_b |= dioph_abs_i64(group->b[system][i]);
    }
    const size_t bits = dioph_bits_u64(in_a);
    return bits * n <= LIKELY_BITS * (n - m + 1) && dioph_bits_u64(in_b) <= DIOPH_LANE_BITS &&
           (!group->takes || group->takes(m, n, bits));
}

static void put(dioph_lanes *lanes, size_t lane, const dioph_group *group, size_t system)
{
    const size_t m = group->m, n = group->n;
    for (size_t i = 0; i < m; i++) {
        const dioph_i64 *row = group->a[system] + i * group->pitch;
        for (size_t j = 0; j < n; j++)
            lanes->rows[i][j].of[lane] = (int32_t)row[j];
        lanes->rows[i][n].of[lane] = (int32_t)group->b[system][i];
    }
}

static bool take_columns(dioph_store *out, const dioph_lanes *lanes, size_t lane, size_t first,
                         size_t count)
{
    _Static_assert((int)DIOPH_LANE_COLUMNS == DIOPH_LANES, "a column is one padded block");
    if (dioph_store_shape(out, count, lanes->n, DIOPH_WIDTH_64) != DIOPH_OK)
        return false;
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < DIOPH_LANE_COLUMNS; i++)
            dioph_store_i64(out, j)[i] = lanes->columns[first + j][i].of[lane];
    return true;
}

static bool take(dioph_context *ctx, dioph_result *result, const dioph_lanes *lanes, size_t lane)
{
    const size_t m = lanes->m, n = lanes->n;
    if (!lanes->solved.of[lane] ||
        !take_columns(&result->parts[DIOPH_PART_KERNEL].store, lanes, lane, 0, n - m) ||
        !take_columns(&result->parts[DIOPH_PART_PARTICULAR].store, lanes, lane, n - m, 1))
        return false;
    dioph_group_answered(result, DIOPH_METHOD_MGRA, m);
    /* The counts are linear in the steps, so the first row may stand for them all. */
    const uint64_t steps = (uint64_t)lanes->steps.of[lane];
    dioph_mgra_counts counts = {0};
    dioph_count_row(&counts, n, n, steps + m, steps + (uint64_t)lanes->rhs_steps.of[lane]);
    for (size_t row = 1; row < m; row++)
        dioph_count_row(&counts, n, n - row, 0, 0);
    dioph_add_mgra_counts(ctx, &counts);
    return true;
}

static uint64_t solve_in_lanes(dioph_context *ctx, const dioph_group *group, const size_t *systems,
                               size_t count)
{
    dioph_lanes lanes;
    lanes.m = group->m;
    lanes.n = group->n;
    for (size_t lane = 0; lane < DIOPH_LANE_SYSTEMS; lane++)
        put(&lanes, lane, group, systems[lane < count ? lane : 0]);
    dioph_float_state host;
    dioph_hold_float_state(&host);
    DIOPH_TABLE_FOR(ctx->options.isa, dioph_rosser)->solve_lanes(&lanes);
    dioph_restore_float_state(&host);
    uint64_t answered = 0;
    for (size_t lane = 0; lane < count; lane++)
        answered |= (uint64_t)take(ctx, group->results[systems[lane]], &lanes, lane)
                    << systems[lane];
    return answered;
}

uint64_t dioph_mgra_solve_group(dioph_context *ctx, const dioph_group *group)
{
    const size_t n = group->n;
    if (group->m > n || n > DIOPH_LANE_COLUMNS ||
        dioph_check_memory(&ctx->arith, n + 1, n, sizeof(dioph_i64)) != DIOPH_OK)
        return 0;
    size_t systems[DIOPH_GROUP_SIZE], count = 0;
    for (size_t system = 0; system < group->count; system++)
        if (suits_lane(group, system))
            systems[count++] = system;
    uint64_t answered = 0;
    for (size_t first = 0; first + FEWEST_SYSTEMS <= count; first += DIOPH_LANE_SYSTEMS)
        answered |= solve_in_lanes(ctx, group, systems + first,
                                   dioph_min(count - first, DIOPH_LANE_SYSTEMS));
    return answered;
}
