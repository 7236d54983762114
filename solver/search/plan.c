#include "solver/search/plan.h"

#include "solver/search/estimate.h"

#include <math.h>
#include <string.h>

enum {
    DEFAULT_GRAIN = 1 << 18,
    WANTED_PIECES = 1 << 10,
    MAX_PIECES = 1 << 13, /* past this, nodes are no longer split */
    MAX_FAN = 64          /* a node with more children is cut into ranges of them */
};

/* A random solution has used the share s of the room after the share s of the levels. A pass allows
 * it s^exponent. */
static const double pass_exponents[] = {2.2, 1.7, 1.35, 1.1, 0.9, 0.75};
enum { MAX_PASSES = sizeof pass_exponents / sizeof *pass_exponents + 1 };

typedef struct cutter {
    dioph_plan *plan;
    dioph_path path;
    uint64_t *ranks;  /* from the root to the node in hand */
    double log_piece; /* the nodes that a piece should have */
} cutter;

void dioph_plan_init(dioph_plan *plan)
{
    *plan = (dioph_plan){.grain = DEFAULT_GRAIN};
    dioph_tree_init(&plan->tree);
}

void dioph_plan_clear(dioph_plan *plan)
{
    dioph_tree_clear(&plan->tree);
    dioph_rounded_free(&plan->rounded);
    dioph_buffer_free(&plan->pieces);
    dioph_buffer_free(&plan->ranks);
}

static dioph_status add_piece(cutter *c, size_t level, uint64_t first, uint64_t end, double room)
{
    dioph_plan *plan = c->plan;
    const size_t depth = plan->tree.levels - level;
    dioph_subtrees *pieces =
        dioph_buffer_grow(&plan->pieces, plan->piece_count + 1, sizeof *pieces);
    uint64_t *ranks = dioph_buffer_grow(&plan->ranks, plan->rank_count + depth, sizeof *ranks);
    if (!pieces || !ranks)
        return DIOPH_ERR_MEMORY;
    memcpy(ranks + plan->rank_count, c->ranks, depth * sizeof *ranks);
    pieces[plan->piece_count++] = (dioph_subtrees){level, plan->rank_count, first, end, room};
    plan->rank_count += depth;
    return DIOPH_OK;
}

static double log_nodes_below(const cutter *c, size_t level, double room)
{
    const double effective = fmax(room - (1 - DIOPH_EFFECTIVE_ROOM), room / 4);
    return dioph_log_nodes(c->plan->tree.log_squares.data, level, log(effective));
}

static dioph_status cut_into_ranges(cutter *c, size_t level, uint64_t children, double room)
{
    const double wanted = exp(log_nodes_below(c, level, room) - c->log_piece);
    const uint64_t size = children / (uint64_t)fmin(wanted + 1, WANTED_PIECES) + 1;
    for (uint64_t first = 0, end; first < children; first = end) {
        end = children - first > size ? first + size : children;
        DIOPH_TRY(add_piece(c, level, first, end, room));
    }
    return DIOPH_OK;
}

/* Large children are cut further. Ranks go outwards, so the small ones are the last. */
static dioph_status cut(cutter *c, size_t level)
{
    DIOPH_TRY(dioph_poll(c->path.ctx));
    uint64_t children;
    DIOPH_TRY(dioph_path_open(&c->path, &children, level));
    if (children > MAX_FAN)
        return cut_into_ranges(c, level, children, dioph_path_room(&c->path, level));
    for (uint64_t rank = 0; rank < children; rank++) {
        bool alive;
        DIOPH_TRY(dioph_path_step(&c->path, &alive, level, rank));
        if (!alive)
            continue;
        const double room = dioph_path_room(&c->path, level - 1);
        if (level <= 2 || c->plan->piece_count >= MAX_PIECES ||
            log_nodes_below(c, level - 1, room) <= c->log_piece)
            return add_piece(c, level, rank, children, room);
        c->ranks[c->plan->tree.levels - level] = rank;
        DIOPH_TRY(cut(c, level - 1));
    }
    return DIOPH_OK;
}

static dioph_status cut_root(dioph_context *ctx, cutter *c, double log_work)
{
    const dioph_tree *tree = &c->plan->tree;
    const double log_pieces = fmin(log_work - log(c->plan->grain), log(WANTED_PIECES));
    if (tree->levels < 2 || log_pieces <= 0)
        return add_piece(c, tree->levels, 0, UINT64_MAX, 1);
    c->log_piece = tree->log_nodes - log_pieces;
    DIOPH_TRY(dioph_path_attach(ctx, &c->path, tree));
    return cut(c, tree->levels);
}

dioph_status dioph_plan_build(dioph_context *ctx, dioph_plan *plan, bool one)
{
    dioph_tree *tree = &plan->tree;
    plan->piece_count = plan->rank_count = 0;
    if (!tree->box.empty)
        DIOPH_TRY(dioph_tree_build(ctx, tree, one));
    if (tree->box.empty || tree->guess.count > 0)
        return DIOPH_OK;
    DIOPH_TRY(dioph_rounded_build(ctx, &plan->rounded, tree));
    const double log_work = tree->log_nodes - (one ? tree->log_solutions : 0);
    plan->passes = one && log_work > log(plan->grain) ? MAX_PASSES : 1;
    cutter c = {.plan = plan, .ranks = dioph_alloc(tree->levels, sizeof(uint64_t))};
    if (!c.ranks)
        return DIOPH_ERR_MEMORY;
    dioph_path_init(&c.path);
    const dioph_status status = cut_root(ctx, &c, log_work - log((double)plan->passes));
    dioph_path_clear(&c.path);
    dioph_free(c.ranks);
    return status;
}

double dioph_plan_limit(const dioph_plan *plan, size_t pass, size_t level)
{
    const double levels = (double)plan->tree.levels, head_start = levels / 8;
    if (pass + 1 == plan->passes)
        return INFINITY;
    return pow((levels - (double)level + head_start) / (levels + head_start - 4),
               pass_exponents[pass]);
}

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
    return hash ^ hash >> 29;
}

uint64_t dioph_plan_fingerprint(const dioph_plan *plan)
{
    const unsigned long prime = 0x1fffffffffffffffU;
    const dioph_store *basis = &plan->tree.basis;
    const dioph_subtrees *pieces = plan->pieces.data;
    uint64_t hash = mix(1 + plan->tree.guess.count, dioph_plan_tasks(plan));
    for (size_t k = 0; k < plan->piece_count; k++)
        hash = mix(mix(mix(hash, pieces[k].level), pieces[k].first), pieces[k].end);
    for (size_t k = 0; k < plan->rank_count; k++)
        hash = mix(hash, ((const uint64_t *)plan->ranks.data)[k]);
    for (size_t i = 0; plan->piece_count > 0 && i < basis->count; i++)
        for (size_t j = 0; j < basis->length; j++) {
            dioph_view view;
            hash = mix(hash, mpz_fdiv_ui(dioph_store_view(&view, basis, i, j), prime));
        }
    return hash;
}
