#include "solver/search/walk.h"

#include "kernels/cpu.h"

#include <math.h>
#include <string.h>

/* In the time of a float node. */
enum { POLL_INTERVAL = 1 << 17, LINE_COST = 32, EXACT_COST = 2048 };

dioph_status dioph_walker_init(dioph_context *ctx, dioph_walker *walker, const dioph_plan *plan,
                               const dioph_visitor *visitor, void *data)
{
    *walker = (dioph_walker){.plan = plan, .visitor = visitor, .data = data};
    dioph_line_init(&walker->line);
    dioph_path_init(&walker->path);
    const size_t levels = plan->rounded.levels, floats = DIOPH_BATCH_ROOM * plan->rounded.stride;
    dioph_batch *batches = dioph_buffer_reserve(&walker->batches, levels + 1, sizeof *batches);
    float *rows = dioph_buffer_reserve(&walker->rows, levels, floats * sizeof(float));
    if (!batches || !rows || !dioph_buffer_reserve(&walker->table, levels, sizeof(dioph_level)) ||
        !dioph_buffer_reserve(&walker->coefficients, levels, sizeof(float)))
        return DIOPH_ERR_MEMORY;
    for (size_t level = 1; level <= levels; level++)
        batches[level] = (dioph_batch){.rows = rows + (level - 1) * floats};
    DIOPH_TRY(dioph_line_attach(ctx, &walker->line, &plan->tree));
    return dioph_path_attach(ctx, &walker->path, &plan->tree);
}

void dioph_walker_clear(dioph_walker *walker)
{
    dioph_line_clear(&walker->line);
    dioph_path_clear(&walker->path);
    dioph_buffer_free(&walker->batches);
    dioph_buffer_free(&walker->rows);
    dioph_buffer_free(&walker->table);
    dioph_buffer_free(&walker->coefficients);
    dioph_store_free(&walker->leaf);
}

static dioph_status poll_if_due(dioph_walker *walker)
{
    if (walker->unpolled < POLL_INTERVAL || walker->stopped)
        return DIOPH_OK;
    walker->unpolled = 0;
    return walker->visitor->poll(walker);
}

static dioph_status visit_line(dioph_walker *walker, const dioph_store *points, size_t i)
{
    walker->unpolled += LINE_COST;
    DIOPH_TRY(dioph_line_meet(&walker->line, points, i));
    return mpz_sgn(walker->line.length) > 0 ? walker->visitor->take(walker) : DIOPH_OK;
}

static void empty_batch(dioph_batch *batch)
{
    batch->count = batch->next = 0;
    batch->rank = 0;
}

/* Lines that follow one another differ in few coefficients. */
static dioph_status visit_lines(dioph_walker *walker, dioph_batch *lines, size_t root)
{
    const dioph_rounded *rounded = &walker->plan->rounded;
    float *held = walker->coefficients.data;
    for (size_t i = 0; i < lines->count && !walker->stopped; i++) {
        const float *y = lines->rows + i * rounded->stride + rounded->span;
        for (size_t t = 1; t < root; t++) {
            if (y[t] != held[t])
                DIOPH_TRY(dioph_store_submul_i64(&walker->ctx->arith, &walker->leaf, 0,
                                                 &walker->plan->tree.basis, t,
                                                 (int64_t)held[t] - (int64_t)y[t]));
            held[t] = y[t];
        }
        DIOPH_TRY(visit_line(walker, &walker->leaf, 0));
    }
    empty_batch(lines);
    return DIOPH_OK;
}

static dioph_status enter_floats(dioph_walker *walker, size_t root)
{
    dioph_batch *batches = walker->batches.data;
    for (size_t level = 1; level <= root; level++)
        empty_batch(batches + level);
    DIOPH_TRY(dioph_rounded_enter(batches + root, &walker->plan->rounded, &walker->path, root));
    memset(walker->coefficients.data, 0, root * sizeof(float));
    return dioph_store_copy_range(&walker->leaf, &walker->path.points, root, 1);
}

/* Each level is a queue, so lines come out in depth-first order however the batches fall. Children
 * wait until their batch is ready or all levels above are spent. So that none waits for long, a
 * dive takes whatever there is to the bottom, at the start and after each poll. */
static dioph_status walk_floats(dioph_walker *walker, size_t root)
{
    const dioph_batch_kernels *kernels = DIOPH_TABLE_FOR(walker->ctx->options.isa, dioph_batch);
    const dioph_level *table = walker->table.data;
    dioph_batch *batches = walker->batches.data;
    DIOPH_TRY(enter_floats(walker, root));
    bool diving = true;
    for (size_t top = root, level = root; top > 1 && !walker->stopped;) {
        dioph_batch *parents = batches + level, *children = parents - 1;
        if (parents->next < parents->count) {
            const size_t tried = kernels->expand(children, parents, table + level - 1);
            walker->ctx->counters[DIOPH_COUNTER_SEARCH_NODES] += tried;
            walker->unpolled += tried + DIOPH_BATCH_CHUNK;
        } else if (!diving) {
            empty_batch(parents);
            level = level == top ? --top : level + 1;
            continue;
        }
        if (level == 2) {
            diving = false;
            DIOPH_TRY(visit_lines(walker, children, root));
        } else if (diving || children->count >= DIOPH_BATCH_READY) {
            level--;
        }
        diving |= walker->unpolled >= POLL_INTERVAL;
        DIOPH_TRY(poll_if_due(walker));
    }
    return DIOPH_OK;
}

static bool beyond_pass(const dioph_walker *walker, size_t level, double room)
{
    return 1 - room > dioph_plan_limit(walker->plan, walker->pass, level);
}

/* Below the path's node at `level`, its children first..end-1 alone. */
static dioph_status walk_exactly(dioph_walker *walker, size_t level, uint64_t first, uint64_t end)
{
    dioph_path *path = &walker->path;
    if (level <= 1)
        return visit_line(walker, &path->points, level);
    if (level <= walker->plan->rounded.levels && first == 0 && end == UINT64_MAX &&
        !dioph_path_wants_simplex(path, level))
        return walk_floats(walker, level);
    uint64_t children;
    DIOPH_TRY(dioph_path_open(path, &children, level));
    for (uint64_t rank = first; rank < end && rank < children && !walker->stopped; rank++) {
        bool alive;
        DIOPH_TRY(dioph_path_step(path, &alive, level, rank));
        if (beyond_pass(walker, level - 1, dioph_path_room(path, level - 1)))
            break;
        if (alive)
            DIOPH_TRY(walk_exactly(walker, level - 1, 0, UINT64_MAX));
        walker->ctx->counters[DIOPH_COUNTER_SEARCH_NODES]++;
        walker->unpolled += EXACT_COST;
        DIOPH_TRY(poll_if_due(walker));
    }
    return DIOPH_OK;
}

static void set_limits(dioph_walker *walker)
{
    const dioph_plan *plan = walker->plan;
    dioph_level *table = walker->table.data;
    for (size_t t = 1; t < plan->rounded.levels; t++) {
        table[t] = ((const dioph_level *)plan->rounded.table.data)[t];
        table[t].norm_limit =
            fminf(table[t].norm_limit, (float)dioph_plan_limit(plan, walker->pass, t));
    }
}

dioph_status dioph_walk(dioph_context *ctx, dioph_walker *walker, size_t task)
{
    const dioph_plan *plan = walker->plan;
    const dioph_subtrees *piece =
        (const dioph_subtrees *)plan->pieces.data + task % plan->piece_count;
    walker->ctx = walker->line.ctx = walker->path.ctx = ctx;
    walker->pass = task / plan->piece_count;
    walker->stopped = false;
    DIOPH_TRY(walker->visitor->poll(walker));
    if (walker->stopped || beyond_pass(walker, piece->level - (piece->level > 0), piece->room))
        return DIOPH_OK;
    set_limits(walker);
    const uint64_t *rank = (const uint64_t *)plan->ranks.data + piece->ranks;
    for (size_t level = plan->tree.levels; level > piece->level; level--) {
        bool alive;
        uint64_t children;
        DIOPH_TRY(dioph_path_open(&walker->path, &children, level));
        DIOPH_TRY(dioph_path_step(&walker->path, &alive, level, *rank++));
    }
    return walk_exactly(walker, piece->level, piece->first, piece->end);
}
