#include "solver/search/run.h"

#include "solver/core/parallel.h"
#include "solver/search/walk.h"

/* Entries of solutions that may wait for their turn, in all tasks together. */
enum { MAX_WAITING = 1 << 20, POLL_SOLUTIONS = 256 };

typedef struct outcome {
    mpz_t count;
    dioph_store solutions; /* the task's one, or for ALL those that wait */
    atomic_bool finished;
} outcome;

typedef struct run run;

typedef struct worker {
    _Alignas(DIOPH_ALIGN) dioph_walker walker;
    run *shared;
    bool started, caller; /* caller: it runs on the caller's thread */
    size_t task;
    mpz_t norm, least; /* of the point in hand, and of the task's solution */
} worker;

/* Tasks are numbered from `offset`. */
struct run {
    dioph_findings *findings;
    const dioph_plan *plan;
    dioph_goal goal;
    size_t offset, count;
    outcome *outcomes;
    worker *workers;
    size_t head;           /* for ALL: the tasks before it have been handed over */
    size_t wave;           /* the first task of the parallel loop in progress */
    atomic_size_t cutoff;  /* tasks from here on give up */
    atomic_size_t waiting; /* entries */
    bool refused;          /* by the callback */
};

static void lower_cutoff(run *r, size_t task)
{
    size_t seen = atomic_load(&r->cutoff);
    while (task < seen && !atomic_compare_exchange_weak(&r->cutoff, &seen, task)) {
    }
}

static dioph_status hand_over(dioph_context *ctx, run *r, const dioph_store *points, size_t i)
{
    dioph_findings *findings = r->findings;
    DIOPH_TRY(dioph_store_copy_range(&findings->solution.store, points, i, 1));
    DIOPH_TRY(dioph_store_narrow(&findings->solution.store, DIOPH_WIDTH_64));
    mpz_add_ui(findings->count, findings->count, 1);
    r->refused = findings->found && !findings->found(findings->data, &findings->solution);
    return r->refused ? dioph_fail(ctx, DIOPH_ERR_CANCELLED, "the callback stopped the search")
                      : DIOPH_OK;
}

static void drop_waiting(run *r, dioph_store *solutions)
{
    atomic_fetch_sub(&r->waiting, solutions->count * solutions->length);
    dioph_store_free(solutions);
    *solutions = (dioph_store){0};
}

static dioph_status hand_over_waiting(dioph_context *ctx, run *r, size_t task)
{
    dioph_store *solutions = &r->outcomes[task].solutions;
    dioph_status status = DIOPH_OK;
    for (size_t i = 0; i < solutions->count && status == DIOPH_OK; i++)
        status = hand_over(ctx, r, solutions, i);
    if (solutions->count > 0)
        drop_waiting(r, solutions);
    return status;
}

/* On the caller's thread: hands over the finished tasks whose turn has come, and then `own` if its
 * turn has. */
static dioph_status catch_up(dioph_context *ctx, run *r, size_t own)
{
    for (; r->head < r->count && atomic_load(&r->outcomes[r->head].finished); r->head++)
        DIOPH_TRY(hand_over_waiting(ctx, r, r->head));
    return r->head == own && own < r->count ? hand_over_waiting(ctx, r, own) : DIOPH_OK;
}

static dioph_status poll(dioph_walker *walker)
{
    worker *w = walker->data;
    run *r = w->shared;
    walker->stopped = w->task >= atomic_load(&r->cutoff);
    if (w->caller && r->goal == DIOPH_GOAL_ALL) {
        DIOPH_TRY(catch_up(walker->ctx, r, w->task));
        /* What has been handed over cannot be taken back. */
        walker->stopped &= r->head != w->task;
    }
    return dioph_progress(walker->ctx, "search", r->offset + w->task, dioph_plan_tasks(r->plan));
}

/* When too much waits, the task gives up, to be run again when its turn has come. */
static dioph_status keep_waiting(worker *w)
{
    run *r = w->shared;
    const dioph_store *point = &w->walker.line.point;
    dioph_store *solutions = &r->outcomes[w->task].solutions;
    DIOPH_TRY(dioph_store_resize(solutions, solutions->count + 1, point->length));
    const dioph_status status =
        dioph_store_copy_entries(solutions, solutions->count - 1, 0, point, 0, 0, point->length);
    solutions->count -= status != DIOPH_OK;
    if (atomic_fetch_add(&r->waiting, point->length) > MAX_WAITING) {
        lower_cutoff(r, w->task);
        w->walker.stopped = true;
    }
    return status;
}

static dioph_status take_all(dioph_walker *walker)
{
    worker *w = walker->data;
    dioph_line *line = &walker->line;
    for (size_t taken = 1; mpz_sgn(line->length) > 0 && !walker->stopped; taken++) {
        DIOPH_TRY(dioph_line_check(line));
        if (w->caller && w->shared->head == w->task)
            DIOPH_TRY(hand_over(walker->ctx, w->shared, &line->point, 0));
        else
            DIOPH_TRY(keep_waiting(w));
        DIOPH_TRY(dioph_line_advance(line));
        walker->unpolled += POLL_SOLUTIONS;
        if (taken % POLL_SOLUTIONS == 0 && !walker->stopped)
            DIOPH_TRY(poll(walker));
    }
    return DIOPH_OK;
}

static dioph_status take_count(dioph_walker *walker)
{
    const worker *w = walker->data;
    mpz_ptr count = w->shared->outcomes[w->task].count;
    DIOPH_TRY(dioph_line_check(&walker->line));
    mpz_add(count, count, walker->line.length);
    return DIOPH_OK;
}

static dioph_status take_one(dioph_walker *walker)
{
    worker *w = walker->data;
    run *r = w->shared;
    const dioph_tree *tree = &r->plan->tree;
    const dioph_store *point = &walker->line.point;
    dioph_store *kept = &r->outcomes[w->task].solutions;
    DIOPH_TRY(dioph_line_shorten(&walker->line));
    dioph_store_dot(&walker->ctx->arith, w->norm, point, 0, point, 0);
    if ((tree->limited && mpz_cmp(w->norm, tree->norm_limit) > 0) ||
        (kept->count > 0 && mpz_cmp(w->norm, w->least) >= 0))
        return DIOPH_OK;
    DIOPH_TRY(dioph_line_check(&walker->line));
    DIOPH_TRY(dioph_store_copy(kept, point));
    mpz_swap(w->least, w->norm);
    if (r->goal == DIOPH_GOAL_FIRST) {
        lower_cutoff(r, w->task + 1);
        walker->stopped = true;
    }
    return DIOPH_OK;
}

static const dioph_visitor visitors[] = {[DIOPH_GOAL_FIRST] = {take_one, poll},
                                         [DIOPH_GOAL_ALL] = {take_all, poll},
                                         [DIOPH_GOAL_COUNT] = {take_count, poll},
                                         [DIOPH_GOAL_SHORTEST] = {take_one, poll}};

static dioph_status run_task(dioph_context *ctx, size_t thread, size_t index, void *data)
{
    run *r = data;
    worker *w = r->workers + thread;
    outcome *out = r->outcomes + r->wave + index;
    w->task = r->wave + index;
    if (w->task >= atomic_load(&r->cutoff) || atomic_load(&out->finished))
        return DIOPH_OK;
    dioph_status status = DIOPH_OK;
    if (!w->started) {
        w->shared = r;
        w->started = true;
        w->caller = thread == 0;
        mpz_inits(w->norm, w->least, NULL);
        status = dioph_walker_init(ctx, &w->walker, r->plan, visitors + r->goal, w);
    }
    if (status == DIOPH_OK)
        status = dioph_walk(ctx, &w->walker, r->offset + w->task);
    if (status != DIOPH_OK)
        lower_cutoff(r, 0);
    else if (!w->walker.stopped)
        atomic_store(&out->finished, true);
    else if (r->goal == DIOPH_GOAL_ALL)
        drop_waiting(r, &out->solutions);
    return status;
}

static dioph_status run_wave(dioph_context *ctx, run *r, size_t count)
{
    r->wave = r->head;
    atomic_store(&r->cutoff, r->count);
    DIOPH_TRY(dioph_parallel_for(ctx, count, run_task, r));
    return r->goal == DIOPH_GOAL_ALL ? catch_up(ctx, r, r->count) : DIOPH_OK;
}

/* A task that gave up runs alone, and hands its solutions straight over. */
static dioph_status list_all(dioph_context *ctx, run *r)
{
    dioph_status status = DIOPH_OK;
    for (bool alone = false; r->head < r->count && status == DIOPH_OK; alone = !alone)
        status = run_wave(ctx, r, alone ? 1 : r->count - r->head);
    const bool interrupted = status == DIOPH_ERR_TIME_LIMIT || status == DIOPH_ERR_CANCELLED;
    for (size_t task = r->head; task < r->count && interrupted && !r->refused; task++)
        DIOPH_TRY(hand_over_waiting(ctx, r, task));
    return status;
}

static void keep_if_shorter(dioph_context *ctx, dioph_findings *findings, dioph_store *solution)
{
    dioph_store *best = &findings->solution.store;
    mpz_t norm, least;
    mpz_inits(norm, least, NULL);
    dioph_store_dot(&ctx->arith, norm, solution, 0, solution, 0);
    if (mpz_sgn(findings->count) > 0)
        dioph_store_dot(&ctx->arith, least, best, 0, best, 0);
    if (mpz_sgn(findings->count) == 0 || mpz_cmp(norm, least) < 0)
        dioph_store_exchange(best, solution);
    mpz_set_ui(findings->count, 1);
    mpz_clears(norm, least, NULL);
}

static dioph_status gather(dioph_context *ctx, run *r)
{
    const dioph_status status = run_wave(ctx, r, r->count);
    for (size_t task = 0; task < r->count; task++) {
        outcome *out = r->outcomes + task;
        mpz_add(r->findings->count, r->findings->count, out->count);
        if (out->solutions.count == 0)
            continue;
        keep_if_shorter(ctx, r->findings, &out->solutions);
        if (r->goal == DIOPH_GOAL_FIRST)
            break;
    }
    return status;
}

static dioph_status run_allocated(dioph_context *ctx, run *r, size_t threads)
{
    for (size_t task = 0; task < r->count; task++)
        mpz_init(r->outcomes[task].count);
    const dioph_status status = r->goal == DIOPH_GOAL_ALL ? list_all(ctx, r) : gather(ctx, r);
    for (size_t task = 0; task < r->count; task++) {
        mpz_clear(r->outcomes[task].count);
        dioph_store_free(&r->outcomes[task].solutions);
    }
    for (worker *w = r->workers; w < r->workers + threads; w++)
        if (w->started) {
            mpz_clears(w->norm, w->least, NULL);
            dioph_walker_clear(&w->walker);
        }
    return status;
}

dioph_status dioph_findings_set(dioph_findings *findings, const dioph_store *solution)
{
    DIOPH_TRY(dioph_store_copy(&findings->solution.store, solution));
    mpz_set_ui(findings->count, 1);
    return DIOPH_OK;
}

dioph_status dioph_run_tasks(dioph_context *ctx, dioph_findings *findings, const dioph_plan *plan,
                             dioph_goal goal, size_t first, size_t end)
{
    if (plan->tree.guess.count > 0)
        return dioph_findings_set(findings, &plan->tree.guess);
    run r = {
        .findings = findings, .plan = plan, .goal = goal, .offset = first, .count = end - first};
    const size_t threads = dioph_min(ctx->options.threads, r.count);
    r.outcomes = dioph_alloc_zero(r.count, sizeof(outcome));
    r.workers = dioph_alloc_zero(threads, sizeof(worker));
    const dioph_status status =
        r.outcomes && r.workers ? run_allocated(ctx, &r, threads) : DIOPH_ERR_MEMORY;
    dioph_free(r.outcomes);
    dioph_free(r.workers);
    return status;
}
