#include "solver/modular/system.h"

/* Smaller arrays are kept for the next call. */
enum { KEPT_BYTES = 16 << 20 };

static void init_system(void *memory)
{
    dioph_system *system = memory;
    mpz_inits(system->denominator, system->t, system->u, NULL);
    dioph_fractions_init(&system->fractions);
}

static void release_system(void *memory)
{
    dioph_system *system = memory;
    mpz_clears(system->denominator, system->t, system->u, NULL);
    dioph_fractions_clear(&system->fractions);
    dioph_store_free(&system->x);
    dioph_store_free(&system->work);
    dioph_store_free(&system->other);
    dioph_digits_free(&system->left);
    dioph_digits_free(&system->right);
    dioph_buffer_free(&system->primes.values);
    dioph_buffer_free(&system->order);
    dioph_buffer_free(&system->failed);
    dioph_buffer_free(&system->steps);
    dioph_buffer_free(&system->first_digits);
    dioph_buffer_free(&system->images.moduli);
    dioph_buffer_free(&system->images.determinants);
    dioph_buffer_free(&system->images.weights);
    dioph_buffer_free(&system->images.table);
    for (size_t k = 0; k < DIOPH_CRT_PLANS; k++)
        dioph_crt_free(&system->images.plans[k]);
}

static dioph_status open_system(dioph_context *ctx, dioph_system **out, const dioph_store *a,
                                const dioph_store *r)
{
    static const dioph_workspace_type type = {sizeof(dioph_system), init_system, release_system};
    dioph_system *system = *out = dioph_workspace(ctx, &type);
    if (!system || !dioph_buffer_reserve(&system->order, a->count + a->length, sizeof(size_t)))
        return DIOPH_ERR_MEMORY;
    system->a = a;
    system->r = r;
    system->a_bits = dioph_store_bits_fast(&ctx->arith, a);
    system->r_bits = r ? dioph_store_bits_fast(&ctx->arith, r) : 0;
    system->rows = system->order.data;
    system->cols = system->rows + a->count;
    system->rank = system->likely_bits = 0;
    system->may_defer = false;
    dioph_working_width(ctx, dioph_max(system->a_bits, system->r_bits));
    return DIOPH_OK;
}

static void trim_system(dioph_system *system)
{
    if (system->images.table.bytes > KEPT_BYTES)
        dioph_buffer_free(&system->images.table);
    if (system->steps.bytes > KEPT_BYTES)
        dioph_buffer_free(&system->steps);
    if (system->left.planes.bytes > KEPT_BYTES)
        dioph_digits_free(&system->left);
    for (size_t k = 0, kept = 0; k < DIOPH_CRT_PLANS; k++) {
        dioph_crt *plan = &system->images.plans[k];
        if (kept + plan->tables.bytes > KEPT_BYTES)
            dioph_crt_free(plan);
        kept += plan->tables.bytes;
    }
}

dioph_status dioph_with_system(dioph_context *ctx, const dioph_store *a, const dioph_store *r,
                               dioph_system_job *job, void *data)
{
    dioph_system *system;
    DIOPH_TRY(open_system(ctx, &system, a, r));
    const dioph_status status = job(ctx, system, data);
    trim_system(system);
    return status;
}

/* Selection takes at most one swap for each row, and costs little beside an elimination. */
int dioph_system_give(dioph_store *x, dioph_system *system)
{
    size_t *cols = system->cols;
    int sign = 1;
    if (x)
        dioph_store_exchange(x, &system->x);
    for (size_t i = 0; i < system->rank; i++) {
        size_t least = i;
        for (size_t k = i + 1; k < system->rank && cols[least] > i; k++)
            least = cols[k] < cols[least] ? k : least;
        if (least == i)
            continue;
        dioph_swap_indices(cols, i, least);
        if (x)
            dioph_store_swap(x, i, least);
        sign = -sign;
    }
    return sign;
}

/* The top bit of order[v] marks the value v as listed. */
static void list_the_others(size_t *order, size_t listed, size_t count)
{
    const size_t mark = ~(SIZE_MAX >> 1);
    for (size_t k = listed; k < count; k++)
        order[k] = 0;
    for (size_t k = 0; k < listed; k++)
        order[order[k] & ~mark] |= mark;
    for (size_t value = 0; value < count; value++) {
        if (order[value] & mark)
            order[value] &= ~mark;
        else
            order[listed++] |= value;
    }
}

void dioph_system_complete_order(dioph_system *system)
{
    list_the_others(system->rows, system->rank, system->a->count);
    list_the_others(system->cols, system->rank, system->a->length);
}

dioph_status dioph_store_start_for(dioph_context *ctx, dioph_store *store, size_t count,
                                   size_t length, size_t bits)
{
    const dioph_width width = dioph_working_width(ctx, bits);
    DIOPH_TRY(dioph_check_memory(&ctx->arith, count, length, dioph_entry_size(width)));
    return dioph_store_reset(store, count, length, width);
}
