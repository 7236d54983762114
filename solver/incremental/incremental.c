/* The public incremental solver: arguments, the stack, and undoing a failed change. */
#include <dioph/incremental.h>

#include "solver/incremental/basis.h"
#include "solver/solve/dispatch.h"

/* A state to return to, and how many pushes stand for it. */
typedef struct level {
    dioph_basis basis;
    size_t pushes;
} level;

/* A push copies nothing. The next change has to copy the state anyway, in case it fails, and that
 * copy becomes the level. */
struct dioph_incremental {
    dioph_basis basis;
    size_t pushes;      /* that stand for the present state */
    dioph_buffer stack; /* of level; those from `levels` to `slots` only keep memory */
    size_t levels, slots, depth;
    dioph_basis_scratch scratch;
    dioph_store inputs[2];
};

/* The arguments of a change: vectors as matrices or as int64 arrays, and an index. */
typedef struct request {
    const dioph_matrix *first, *second;
    const int64_t *first_i64, *second_i64;
    size_t index;
} request;

typedef struct call {
    dioph_basis_job job;
    dioph_incremental *system;
    request given;
} call;

typedef dioph_status (*change_fn)(const call *now);

dioph_incremental *dioph_incremental_new(void)
{
    dioph_incremental *system = dioph_alloc_zero(1, sizeof *system);
    if (!system)
        return NULL;
    dioph_basis_scratch *z = &system->scratch;
    mpz_inits(z->value, z->quotient, z->gcd, z->s, z->t, NULL);
    if (dioph_store_reset(&system->basis.point, 1, 0, DIOPH_WIDTH_64) == DIOPH_OK &&
        dioph_store_reset(&system->basis.residual, 1, 0, DIOPH_WIDTH_64) == DIOPH_OK)
        return system;
    dioph_incremental_free(system);
    return NULL;
}

void dioph_incremental_free(dioph_incremental *system)
{
    if (!system)
        return;
    dioph_basis_scratch *z = &system->scratch;
    mpz_clears(z->value, z->quotient, z->gcd, z->s, z->t, NULL);
    dioph_store_free(&z->top);
    dioph_store_free(&z->vector);
    dioph_store_free(&system->inputs[0]);
    dioph_store_free(&system->inputs[1]);
    dioph_basis_free(&system->basis);
    for (size_t k = 0; k < system->slots; k++)
        dioph_basis_free(&((level *)system->stack.data)[k].basis);
    dioph_buffer_free(&system->stack);
    dioph_free(system);
}

size_t dioph_incremental_equations(const dioph_incremental *system)
{
    return system ? system->basis.residual.length : 0;
}

size_t dioph_incremental_variables(const dioph_incremental *system)
{
    return system ? system->basis.point.length : 0;
}

size_t dioph_incremental_rank(const dioph_incremental *system)
{
    return system ? system->basis.pivots.count : 0;
}

bool dioph_incremental_solvable(const dioph_incremental *system)
{
    return system && dioph_store_is_zero(&system->basis.residual, 0);
}

size_t dioph_incremental_depth(const dioph_incremental *system)
{
    return system ? system->depth : 0;
}

static void exchange(dioph_basis *a, dioph_basis *b)
{
    const dioph_basis held = *a;
    *a = *b;
    *b = held;
}

static void release_spare(void *workspace)
{
    dioph_basis_free(workspace);
}

/* The memory that the next copy goes to. The context keeps it, so that it stays in the cache while
 * many systems take turns. */
static const dioph_workspace_type spare_type = {sizeof(dioph_basis), NULL, release_spare};

static dioph_status undoing_failure(const call *now, change_fn apply)
{
    dioph_incremental *system = now->system;
    dioph_basis *before = dioph_workspace(now->job.ctx, &spare_type);
    if (!before)
        return DIOPH_ERR_MEMORY;
    DIOPH_TRY(dioph_basis_copy(before, &system->basis));
    system->basis.has_room = false;
    const dioph_status status = apply(now);
    if (status != DIOPH_OK) {
        exchange(&system->basis, before);
    } else if (system->pushes > 0) {
        level *saved = (level *)system->stack.data + system->levels++;
        exchange(&saved->basis, before);
        saved->pushes = system->pushes;
        system->pushes = 0;
    }
    return status;
}

static call call_on(dioph_context *ctx, dioph_incremental *system, request given)
{
    return (call){{ctx, &system->basis, &system->scratch}, system, given};
}

/* The frame of a public call. Unless `may_damage`, a failure of `apply` needs no undoing. */
static dioph_status run(dioph_context *ctx, dioph_incremental *system, change_fn apply,
                        bool may_damage, request given)
{
    if (!ctx)
        return DIOPH_ERR_ARGUMENT;
    dioph_status status = dioph_enter(ctx);
    if (!system) {
        status = dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "the system is null");
    } else if (status == DIOPH_OK) {
        const call now = call_on(ctx, system, given);
        status = may_damage ? undoing_failure(&now, apply) : apply(&now);
    }
    return dioph_leave(ctx, status);
}

static dioph_status change(dioph_context *ctx, dioph_incremental *system, change_fn apply,
                           request given)
{
    return run(ctx, system, apply, true, given);
}

/* Argument 0 or 1 as a store of one vector. */
static dioph_status read_vector(const call *now, const dioph_store **vector, size_t which,
                                size_t length, const char *name)
{
    dioph_store *scratch = &now->system->inputs[which];
    const int64_t *entries = which ? now->given.second_i64 : now->given.first_i64;
    *vector = scratch;
    if (entries)
        return dioph_store_import_i64(scratch, 1, length, entries);
    return dioph_matrix_vector(now->job.ctx, vector, scratch,
                               which ? now->given.second : now->given.first, length, name);
}

static dioph_status check_index(const call *now, size_t count, const char *name)
{
    if (now->given.index < count)
        return DIOPH_OK;
    return dioph_fail(now->job.ctx, DIOPH_ERR_ARGUMENT, "there is no %s %zu: the system has %zu",
                      name, now->given.index, count);
}

static dioph_status load(const call *now)
{
    const dioph_store *rows, *b;
    if (!now->given.first)
        return dioph_fail(now->job.ctx, DIOPH_ERR_ARGUMENT, "A is null");
    DIOPH_TRY(
        dioph_matrix_dense(&now->job.ctx->arith, &rows, &now->system->inputs[0], now->given.first));
    DIOPH_TRY(read_vector(now, &b, 1, rows->count, "b"));
    DIOPH_TRY(dioph_basis_start(&now->job, rows->length));
    for (size_t i = 0; i < rows->count; i++) {
        DIOPH_TRY(dioph_progress(now->job.ctx, "rows", i, rows->count));
        DIOPH_TRY(dioph_basis_add_equation(&now->job, rows, b, i));
    }
    return DIOPH_OK;
}

static dioph_status add_equation(const call *now)
{
    const dioph_store *row, *rhs;
    DIOPH_TRY(read_vector(now, &row, 0, dioph_incremental_variables(now->system), "the row"));
    DIOPH_TRY(read_vector(now, &rhs, 1, 1, "the right-hand side"));
    return dioph_basis_add_equation(&now->job, row, rhs, 0);
}

static dioph_status fix(const call *now)
{
    const size_t n = dioph_incremental_variables(now->system);
    dioph_store *row = &now->system->inputs[0];
    const dioph_store *value;
    DIOPH_TRY(check_index(now, n, "variable"));
    DIOPH_TRY(read_vector(now, &value, 1, 1, "the value"));
    DIOPH_TRY(dioph_store_reset(row, 1, n, DIOPH_WIDTH_64));
    DIOPH_TRY(dioph_store_set_i64(row, 0, now->given.index, 1));
    return dioph_basis_add_equation(&now->job, row, value, 0);
}

static dioph_status drop_equation(const call *now)
{
    DIOPH_TRY(check_index(now, dioph_incremental_equations(now->system), "equation"));
    return dioph_basis_drop_equation(&now->job, now->given.index);
}

static dioph_status add_variable(const call *now)
{
    const dioph_store *column;
    DIOPH_TRY(read_vector(now, &column, 0, dioph_incremental_equations(now->system), "the column"));
    return dioph_basis_add_variable(&now->job, column);
}

static dioph_status drop_variable(const call *now)
{
    DIOPH_TRY(check_index(now, dioph_incremental_variables(now->system), "variable"));
    return dioph_basis_drop_variable(&now->job, now->given.index);
}

static dioph_status rank_one(const call *now)
{
    const dioph_store *u, *v;
    DIOPH_TRY(read_vector(now, &u, 0, dioph_incremental_equations(now->system), "u"));
    DIOPH_TRY(read_vector(now, &v, 1, dioph_incremental_variables(now->system), "v"));
    return dioph_basis_rank_one(&now->job, u, v);
}

static dioph_status factor(const call *now)
{
    return dioph_basis_require_hermite(&now->job);
}

static dioph_status set_rhs(const call *now)
{
    const dioph_store *b;
    DIOPH_TRY(read_vector(now, &b, 0, dioph_incremental_equations(now->system), "b"));
    DIOPH_TRY(factor(now));
    return dioph_basis_solve(&now->job, &now->job.basis->point, &now->job.basis->residual, b);
}

/* A state that will be returned to is first given room to grow, or each branch would have to
 * shorten it again. */
static dioph_status make_room(const call *now)
{
    return dioph_basis_keep_small(&now->job, 2);
}

static dioph_status push(const call *now)
{
    dioph_incremental *system = now->system;
    level *stack = dioph_buffer_grow(&system->stack, system->levels + 1, sizeof *stack);
    if (!stack)
        return DIOPH_ERR_MEMORY;
    if (system->slots == system->levels)
        stack[system->slots++] = (level){0};
    if (!system->basis.has_room && !dioph_basis_is_small(&now->job, 2))
        DIOPH_TRY(undoing_failure(now, make_room));
    system->basis.has_room = true;
    system->pushes++;
    system->depth++;
    return DIOPH_OK;
}

static dioph_status pop(const call *now)
{
    dioph_incremental *system = now->system;
    if (system->depth == 0)
        return dioph_fail(now->job.ctx, DIOPH_ERR_ARGUMENT, "pop without a push");
    if (system->pushes == 0) {
        level *saved = (level *)system->stack.data + --system->levels;
        exchange(&system->basis, &saved->basis);
        system->pushes = saved->pushes;
        dioph_basis *spare = dioph_workspace(now->job.ctx, &spare_type);
        if (spare)
            exchange(spare, &saved->basis);
    }
    system->pushes--;
    system->depth--;
    return DIOPH_OK;
}

/* The solution for the system's own b, or else for argument 0. */
static dioph_status answer(const call *now, dioph_result *result, bool own_rhs)
{
    const dioph_basis *basis = now->job.basis;
    const dioph_store *residual = &basis->residual, *b;
    dioph_store *point = dioph_result_give(result, DIOPH_PART_PARTICULAR);
    if (own_rhs) {
        DIOPH_TRY(dioph_store_copy(point, &basis->point));
    } else {
        DIOPH_TRY(read_vector(now, &b, 0, residual->length, "b"));
        if (!basis->hermite)
            DIOPH_TRY(undoing_failure(now, factor));
        residual = &now->system->inputs[1];
        DIOPH_TRY(dioph_basis_solve(&now->job, point, &now->system->inputs[1], b));
    }
    result->method = DIOPH_METHOD_MGRA;
    if (!dioph_store_is_zero(residual, 0)) {
        dioph_result_clear(result, DIOPH_OK);
        return DIOPH_OK;
    }
    result->solvable = true;
    result->rank = basis->pivots.count;
    DIOPH_TRY(dioph_store_copy(dioph_result_give(result, DIOPH_PART_KERNEL), &basis->kernel));
    return dioph_normalise_result(now->job.ctx, result);
}

static dioph_status query(dioph_context *ctx, dioph_result *result, dioph_incremental *system,
                          bool own_rhs, request given)
{
    if (!ctx)
        return DIOPH_ERR_ARGUMENT;
    dioph_status status = dioph_result_enter(ctx, result, given.first, NULL);
    if (!system) {
        status = dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "the system is null");
    } else if (ctx->options.flags & (DIOPH_RATIONAL | DIOPH_CERTIFICATE)) {
        status =
            dioph_fail(ctx, DIOPH_ERR_UNSUPPORTED,
                       "the incremental solver gives neither rational solutions nor certificates");
    } else if (status == DIOPH_OK) {
        const call now = call_on(ctx, system, given);
        status = answer(&now, result, own_rhs);
    }
    return dioph_result_leave(ctx, result, status);
}

dioph_status dioph_incremental_load(dioph_context *ctx, dioph_incremental *system,
                                    const dioph_matrix *a, const dioph_matrix *b)
{
    return change(ctx, system, load, (request){.first = a, .second = b});
}

dioph_status dioph_incremental_add_equation(dioph_context *ctx, dioph_incremental *system,
                                            const dioph_matrix *row, const dioph_matrix *rhs)
{
    return change(ctx, system, add_equation, (request){.first = row, .second = rhs});
}

dioph_status dioph_incremental_add_equation_i64(dioph_context *ctx, dioph_incremental *system,
                                                const int64_t *row, int64_t rhs)
{
    return change(ctx, system, add_equation, (request){.first_i64 = row, .second_i64 = &rhs});
}

dioph_status dioph_incremental_fix(dioph_context *ctx, dioph_incremental *system, size_t variable,
                                   const dioph_matrix *value)
{
    return change(ctx, system, fix, (request){.index = variable, .second = value});
}

dioph_status dioph_incremental_fix_i64(dioph_context *ctx, dioph_incremental *system,
                                       size_t variable, int64_t value)
{
    return change(ctx, system, fix, (request){.index = variable, .second_i64 = &value});
}

dioph_status dioph_incremental_drop_equation(dioph_context *ctx, dioph_incremental *system,
                                             size_t equation)
{
    return change(ctx, system, drop_equation, (request){.index = equation});
}

dioph_status dioph_incremental_add_variable(dioph_context *ctx, dioph_incremental *system,
                                            const dioph_matrix *column)
{
    return change(ctx, system, add_variable, (request){.first = column});
}

dioph_status dioph_incremental_drop_variable(dioph_context *ctx, dioph_incremental *system,
                                             size_t variable)
{
    return change(ctx, system, drop_variable, (request){.index = variable});
}

dioph_status dioph_incremental_rank_one(dioph_context *ctx, dioph_incremental *system,
                                        const dioph_matrix *u, const dioph_matrix *v)
{
    return change(ctx, system, rank_one, (request){.first = u, .second = v});
}

dioph_status dioph_incremental_set_rhs(dioph_context *ctx, dioph_incremental *system,
                                       const dioph_matrix *b)
{
    return change(ctx, system, set_rhs, (request){.first = b});
}

dioph_status dioph_incremental_push(dioph_context *ctx, dioph_incremental *system)
{
    return run(ctx, system, push, false, (request){0});
}

dioph_status dioph_incremental_pop(dioph_context *ctx, dioph_incremental *system)
{
    return run(ctx, system, pop, false, (request){0});
}

dioph_status dioph_incremental_solution(dioph_context *ctx, dioph_result *result,
                                        dioph_incremental *system)
{
    return query(ctx, result, system, true, (request){0});
}

dioph_status dioph_incremental_solve(dioph_context *ctx, dioph_result *result,
                                     dioph_incremental *system, const dioph_matrix *b)
{
    return query(ctx, result, system, false, (request){.first = b});
}

dioph_status dioph_incremental_solve_i64(dioph_context *ctx, dioph_result *result,
                                         dioph_incremental *system, const int64_t *b)
{
    return query(ctx, result, system, false, (request){.first_i64 = b});
}
