/* A small system is one slab. In a wide one, the rows are planned on a slab of the columns' images
 * under A, which is short, and each slab of the columns then takes the whole tape in one pass. */
#include "solver/rosser/floating.h"

#include "kernels/columns/columns.h"
#include "kernels/cpu.h"
#include "kernels/rosser/rosser.h"
#include "solver/core/parallel.h"
#include "solver/rosser/rosser.h"

#include <float.h>

enum {
    SLAB_LENGTH = 64,
    THREAD_WORK = 400 * 1000,     /* entry updates that pay for waking a team */
    FLOAT_BITS = FLT_MANT_DIG - 6 /* the largest guessed size to try in floats */
};

typedef struct memory {
    dioph_buffer floats, doubles, tape, top, tree, unit;
} memory;

static void release_memory(void *workspace)
{
    memory *held = workspace;
    dioph_buffer_free(&held->floats);
    dioph_buffer_free(&held->doubles);
    dioph_buffer_free(&held->tape);
    dioph_buffer_free(&held->top);
    dioph_buffer_free(&held->tree);
    dioph_buffer_free(&held->unit);
}

static const dioph_workspace_type memory_type = {sizeof(memory), NULL, release_memory};

typedef enum overflow { NO_OVERFLOW, IN_FLOATS, IN_DOUBLES } overflow;

/* One try at the rows: what it is given, and then what it finds. */
typedef struct attempt {
    const dioph_rosser_kernels *kernels;
    const dioph_store *a, *b;
    dioph_store *columns;
    bool wide;
    bool in_floats; /* at the start */
    size_t most_rows;

    size_t rows;
    bool solvable;
    const dioph_step *tape;
    size_t steps, float_steps; /* of a wide system's tape; its columns take the first in floats */
    dioph_mgra_counts counts;
    _Atomic overflow overflow; /* makes the attempt void */
} attempt;

/* A slab in its present precision. */
typedef struct held_slab {
    dioph_slab at;
    const dioph_slab_kernels *kernels;
    bool in_floats;
    memory *memory;
} held_slab;

static dioph_status place(held_slab *slab, const attempt *job, bool in_floats)
{
    const size_t size = in_floats ? sizeof(float) : sizeof(double);
    slab->in_floats = in_floats;
    slab->kernels = in_floats ? &job->kernels->floats : &job->kernels->doubles;
    slab->at.bytes = dioph_round_up(slab->at.length * size, DIOPH_ALIGN);
    slab->at.entries = dioph_buffer_reserve(
        in_floats ? &slab->memory->floats : &slab->memory->doubles, slab->at.n + 1, slab->at.bytes);
    return slab->at.entries ? DIOPH_OK : DIOPH_ERR_MEMORY;
}

static dioph_status open_slab(dioph_context *ctx, held_slab *slab, const attempt *job,
                              size_t length)
{
    slab->at = (dioph_slab){.n = job->a->length, .length = length};
    slab->memory = dioph_workspace(ctx, &memory_type);
    return slab->memory ? place(slab, job, job->in_floats) : DIOPH_ERR_MEMORY;
}

static dioph_status widen(held_slab *slab, const attempt *job)
{
    const dioph_slab narrow = slab->at;
    DIOPH_TRY(place(slab, job, false));
    job->kernels->widen(&slab->at, &narrow);
    return DIOPH_OK;
}

static bool export_slab(const held_slab *slab, const attempt *job, size_t first)
{
    return slab->kernels->export(dioph_store_i64(job->columns, 0) + first, job->columns->stride,
                                 &slab->at, slab->at.n - job->rows);
}

/* Plans a row onto the tape, after steps that orient the columns, and replays it. */
static dioph_status plan_and_replay(const held_slab *slab, attempt *job, dioph_plan *plan,
                                    const dioph_i64 *top)
{
    const size_t live = plan->live, kept = job->wide ? job->steps : 0;
    dioph_step *tape = dioph_buffer_grow(
        &slab->memory->tape, kept + live + dioph_tape_capacity(live, plan->bits) + 2, sizeof *tape);
    plan->scratch = dioph_buffer_reserve(&slab->memory->tree, dioph_tree_bytes(plan->shift), 1);
    if (!tape || !plan->scratch)
        return DIOPH_ERR_MEMORY;
    plan->tape = tape + kept;
    for (uint32_t j = 0; j < live; j++) {
        *plan->tape = (dioph_step){j, j, 2};
        plan->tape += top[j] < 0;
    }
    job->kernels->plan_i64(plan, top);
    dioph_step *end = plan->tape + plan->length;
    const uint32_t pivot = (uint32_t)plan->pivot, last = (uint32_t)live - 1;
    if (pivot != last) { /* the last column takes the pivot's place */
        *end++ = (dioph_step){pivot, pivot, 1};
        *end++ = (dioph_step){pivot, last, -1};
    }
    job->tape = tape;
    job->steps = (size_t)(end - tape);
    slab->kernels->replay(&slab->at, tape + kept, job->steps - kept);
    return DIOPH_OK;
}

/* The vector whose products with the slab's columns are the next top row; NULL without memory. */
static const dioph_i64 *projector(const held_slab *slab, const attempt *job)
{
    if (!job->wide)
        return dioph_store_i64(job->a, job->rows);
    const size_t padded = dioph_round_up(slab->at.length, DIOPH_LANES);
    dioph_i64 *unit = dioph_buffer_reserve(&slab->memory->unit, padded, sizeof *unit);
    for (size_t i = 0; unit && i < padded; i++)
        unit[i] = i + 1 == slab->at.length;
    return unit;
}

/* Fills `top`, and sets *magnitude to the or of its magnitudes before B's; or to zero for a row to
 * stop at. */
static dioph_status project(dioph_u64 *magnitude, dioph_i64 *top, const held_slab *slab,
                            attempt *job)
{
    const size_t live = slab->at.n - job->rows;
    const dioph_i64 *row = projector(slab, job);
    if (!row)
        return DIOPH_ERR_MEMORY;
    if (slab->kernels->project(top, magnitude, &slab->at, live, row)) {
        top[live] -= dioph_store_i64(job->b, 0)[job->rows];
    } else {
        *magnitude = 0;
        job->overflow = slab->in_floats ? IN_FLOATS : NO_OVERFLOW;
    }
    return DIOPH_OK;
}

/* Plans a row and applies it. `image_bits` and `column_bits` are guesses at the sizes that it
 * leaves; they choose the precision, and only the speed depends on them. */
static dioph_status eliminate(held_slab *slab, attempt *job, dioph_plan *plan, const dioph_i64 *top,
                              int image_bits, int column_bits)
{
    const bool columns_fit = column_bits <= FLOAT_BITS;
    const bool columns_in_floats = job->in_floats && job->float_steps == job->steps && columns_fit;
    const bool slab_fits = job->wide
                               ? image_bits <= FLOAT_BITS
                               : columns_fit && plan->bits + plan->shift <= DIOPH_NARROW_KEY_BITS;
    if (slab->in_floats && !slab_fits)
        DIOPH_TRY(widen(slab, job));
    slab->at.length -= job->wide; /* this row's image is done with */
    if (job->wide || !slab->kernels->plan_on_slab || !slab->kernels->plan_on_slab(plan, top))
        DIOPH_TRY(plan_and_replay(slab, job, plan, top));
    if (columns_in_floats)
        job->float_steps = job->steps;
    dioph_count_row(&job->counts, slab->at.n, plan->live, plan->iterations, plan->length);
    job->solvable = plan->theta == 0;
    job->rows++;
    return DIOPH_OK;
}

/* Takes the next row, and counts it in job->rows, unless it is one to stop at. */
static dioph_status take_row(dioph_context *ctx, held_slab *slab, attempt *job, dioph_i64 *top)
{
    const size_t live = slab->at.n - job->rows;
    const int row_bits = (int)dioph_bits_u64(
        ctx->arith.kernels->magnitude_i64(dioph_store_i64(job->a, job->rows), job->a->stride));
    dioph_u64 magnitude = 0;
    const bool tape_may_grow = !job->wide || dioph_check_memory(&ctx->arith, job->steps, 4,
                                                                sizeof(dioph_step)) == DIOPH_OK;
    if (row_bits <= DBL_MANT_DIG && tape_may_grow)
        DIOPH_TRY(project(&magnitude, top, slab, job));
    if (magnitude == 0)
        return DIOPH_OK;
    dioph_plan plan; /* zeroing it would take as long as a few steps */
    plan.live = live;
    plan.rhs = (uint32_t)slab->at.n;
    plan.shift = dioph_bits_u64(live - 1);
    plan.bits = dioph_bits_u64(magnitude);
    plan.slab = &slab->at;
    /* The columns that are left share the top row's bits between them as growth. */
    const int top_bits = (int)dioph_bits_u64(magnitude | dioph_abs_i64(top[live])),
              image_bits = top_bits + (live > 1 ? (int)plan.bits / (int)(live - 1) : 0);
    if (top_bits > DBL_MANT_DIG || plan.bits + plan.shift > 64 ||
        image_bits - row_bits > DBL_MANT_DIG)
        return DIOPH_OK;
    return eliminate(slab, job, &plan, top, image_bits, image_bits - row_bits);
}

static dioph_status take_rows(dioph_context *ctx, attempt *job)
{
    const dioph_store *a = job->a;
    held_slab slab;
    DIOPH_TRY(open_slab(ctx, &slab, job, job->wide ? job->most_rows : a->length));
    dioph_i64 *top = dioph_buffer_reserve(&slab.memory->top, a->length + DIOPH_LANES, sizeof *top);
    if (!top)
        return DIOPH_ERR_MEMORY;
    if (job->wide)
        slab.kernels->start_images(&slab.at, dioph_store_i64(a, 0), a->stride);
    else
        slab.kernels->start_identity(&slab.at, 0);
    for (size_t row = 0; row == job->rows && row < job->most_rows && job->solvable; row++) {
        DIOPH_TRY(dioph_progress(ctx, "rows", row, a->count));
        DIOPH_TRY(take_row(ctx, &slab, job, top));
    }
    if (!job->wide && job->rows > 0 && job->solvable && !export_slab(&slab, job, 0))
        job->overflow = slab.in_floats ? IN_FLOATS : IN_DOUBLES;
    return DIOPH_OK;
}

static dioph_status follow_tape(dioph_context *ctx, attempt *job, size_t first)
{
    held_slab slab;
    DIOPH_TRY(open_slab(ctx, &slab, job, dioph_min(job->a->length - first, SLAB_LENGTH)));
    slab.kernels->start_identity(&slab.at, first);
    slab.kernels->replay(&slab.at, job->tape, job->float_steps);
    if (slab.in_floats && job->float_steps < job->steps)
        DIOPH_TRY(widen(&slab, job));
    slab.kernels->replay(&slab.at, job->tape + job->float_steps, job->steps - job->float_steps);
    if (!export_slab(&slab, job, first))
        job->overflow = job->in_floats ? IN_FLOATS : IN_DOUBLES;
    return dioph_poll(ctx);
}

static dioph_status follow_task(dioph_context *ctx, size_t thread, size_t index, void *data)
{
    (void)thread;
    attempt *job = data;
    if (job->overflow)
        return DIOPH_OK;
    dioph_float_state host;
    dioph_hold_float_state(&host);
    const dioph_status status = follow_tape(ctx, job, index * SLAB_LENGTH);
    dioph_restore_float_state(&host);
    return status;
}

static dioph_status run(dioph_context *ctx, attempt *job)
{
    const size_t n = job->a->length, slabs = (n - 1) / SLAB_LENGTH + 1;
    dioph_float_state host;
    dioph_hold_float_state(&host);
    const dioph_status status = take_rows(ctx, job);
    dioph_restore_float_state(&host);
    if (status != DIOPH_OK || !job->wide || job->rows == 0 || !job->solvable)
        return status;
    if (n * job->steps >= THREAD_WORK)
        return dioph_parallel_for(ctx, slabs, follow_task, job);
    for (size_t index = 0; index < slabs; index++)
        DIOPH_TRY(follow_task(ctx, 0, index, job));
    return DIOPH_OK;
}

dioph_status dioph_mgra_floating_rows(dioph_context *ctx, size_t *done, bool *solvable,
                                      dioph_store *columns, const dioph_store *a,
                                      const dioph_store *b)
{
    const size_t n = a->length, all_rows = dioph_min(a->count, n);
    *done = 0;
    *solvable = true;
    if (n >= INT32_MAX || ctx->arith.min_width != DIOPH_WIDTH_64 || ctx->arith.forced_overflow ||
        a->width != DIOPH_WIDTH_64 || b->width != DIOPH_WIDTH_64 ||
        dioph_store_bits_fast(&ctx->arith, b) > DBL_MANT_DIG)
        return DIOPH_OK;
    DIOPH_TRY(dioph_check_memory(&ctx->arith, n + 1, n, sizeof(dioph_i64)));
    DIOPH_TRY(dioph_store_shape(columns, n + 1, n, DIOPH_WIDTH_64));
    /* After an overflow, try again without floats, and once without the last row. */
    bool in_floats = true;
    for (size_t most_rows = all_rows; most_rows > 0;) {
        attempt job = {.kernels = DIOPH_TABLE_FOR(ctx->options.isa, dioph_rosser),
                       .a = a,
                       .b = b,
                       .columns = columns,
                       .wide = n > SLAB_LENGTH,
                       .in_floats = in_floats,
                       .most_rows = most_rows,
                       .solvable = true};
        DIOPH_TRY(run(ctx, &job));
        if (job.overflow == IN_FLOATS) {
            in_floats = false;
        } else if (job.overflow == IN_DOUBLES) {
            most_rows = most_rows == all_rows ? job.rows - 1 : 0;
        } else {
            dioph_add_mgra_counts(ctx, &job.counts);
            *done = job.rows;
            *solvable = job.solvable;
            return dioph_store_resize(columns, n + 1 - job.rows, n);
        }
    }
    return DIOPH_OK;
}
