#include "solver/solve/groups.h"

#include "kernels/columns/columns.h"
#include "solver/modular/words.h"
#include "solver/rosser/together.h"
#include "solver/solve/auto.h"

/* Fewer systems would leave too many lanes idle. */
enum { FEWEST_SYSTEMS = 4 };

bool dioph_group_add_arrays(dioph_group *group, size_t m, size_t n, size_t pitch,
                            const dioph_i64 *a, const dioph_i64 *b)
{
    static const dioph_i64 zeros[DIOPH_GROUP_MOST_ROWS];
    if (m == 0 || n == 0 || m > DIOPH_GROUP_MOST_ROWS || n > DIOPH_GROUP_MOST_COLUMNS ||
        group->count == DIOPH_GROUP_SIZE || (group->count > 0 && (m != group->m || n != group->n)))
        return false;
    group->m = m;
    group->n = n;
    group->pitch = pitch;
    group->a[group->count] = a;
    group->b[group->count++] = b ? b : zeros;
    return true;
}

static bool is_dense_words(const dioph_matrix *matrix, const dioph_result *result)
{
    return !matrix->sparse && matrix->store.width == DIOPH_WIDTH_64 &&
           !dioph_result_owns(result, matrix);
}

bool dioph_group_add_matrices(dioph_group *group, const dioph_matrix *a, const dioph_matrix *b)
{
    const dioph_result *result = group->results[group->count];
    if (!a || !is_dense_words(a, result) || a->store.count == 0 || a->store.length == 0)
        return false;
    const dioph_store *rows = &a->store;
    if (b && (!is_dense_words(b, result) || b->store.count != 1 || b->store.length != rows->count))
        return false;
    return dioph_group_add_arrays(group, rows->count, rows->length, rows->stride,
                                  dioph_store_i64(rows, 0),
                                  b ? dioph_store_i64(&b->store, 0) : NULL);
}

/* The first system stands for the group; a method leaves those for which `auto` would differ. */
static dioph_method choose_method(dioph_group *group)
{
    dioph_u64 magnitude = 0;
    for (size_t i = 0; i < group->m; i++)
        magnitude |= dioph_magnitude_i64(group->a[0] + i * group->pitch, group->n);
    const bool by_mgra = dioph_auto_starts_with_mgra(group->m, group->n, dioph_bits_u64(magnitude));
    group->takes = by_mgra ? dioph_auto_starts_with_mgra : dioph_auto_starts_in_words;
    return by_mgra ? DIOPH_METHOD_MGRA : DIOPH_METHOD_MODULAR;
}

uint64_t dioph_solve_group(dioph_context *ctx, dioph_group *group)
{
    const dioph_options *options = &ctx->options;
    if (group->count < FEWEST_SYSTEMS || options->flags & ~(uint32_t)DIOPH_CERTIFICATE ||
        options->min_width != DIOPH_WIDTH_64 || dioph_poll(ctx) != DIOPH_OK)
        return 0;
    group->takes = NULL;
    switch (options->method == DIOPH_METHOD_AUTO ? choose_method(group) : options->method) {
    case DIOPH_METHOD_MGRA:
        return dioph_mgra_solve_group(ctx, group);
    case DIOPH_METHOD_MODULAR:
        return dioph_solve_group_in_words(ctx, group);
    default:
        return 0;
    }
}
