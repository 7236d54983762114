/* Systems as JSON objects with the keys A, b, lower and upper. */
#include "tools/formats/json_object.h"

#include <string.h>

enum { KEY_A, KEY_B, KEY_LOWER, KEY_UPPER, KEY_COUNT };
static const char *const keys[KEY_COUNT] = {"A", "b", "lower", "upper"};

typedef struct json_system {
    linear_system *out;
    bool seen[KEY_COUNT];
    list_shape shapes[KEY_COUNT];
} json_system;

static system_bounds *side_of(linear_system *out, size_t key)
{
    return key == KEY_LOWER ? &out->lower : &out->upper;
}

static bool store_vector(reader *in, linear_system *out, size_t key, const list_shape *shape)
{
    size_t length = in->values.count;
    if (key == KEY_B && in->wants_vectors)
        return integers_to_matrix(in, out->b, &in->values, shape->rows, shape->cols);
    if (shape->rows > 1 && shape->cols > 1)
        return reader_bad(in, "%s is a %zu x %zu matrix, not a vector", keys[key], shape->rows,
                          shape->cols);
    if (key == KEY_B)
        return integers_to_matrix(in, out->b, &in->values, 1, length);
    system_bounds *side = side_of(out, key);
    if (!reader_allocated(in, system_start_bounds(side, length)))
        return false;
    for (size_t j = 0; j < length; j++)
        side->finite[j] = ((const int64_t *)in->aside.words.data)[j];
    return integers_to_matrix(in, side->values, &in->values, 1, length);
}

static bool read_member(reader *in, const json_key *name, void *data)
{
    json_system *system = data;
    size_t key = 0;
    while (key < KEY_COUNT && strcmp(name->text, keys[key]) != 0)
        key++;
    if (key == KEY_COUNT)
        return json_skip_value(in);
    if (system->seen[key])
        return reader_bad(in, "the key \"%s\" comes twice", keys[key]);
    system->seen[key] = true;
    list_shape *shape = &system->shapes[key];
    list_style style = {keys[key], true, (key == KEY_UPPER) - (key == KEY_LOWER)};
    integers_clear(&in->values);
    integers_clear(&in->aside);
    if (!lists_read(in, shape, style))
        return false;
    if (key != KEY_A)
        return store_vector(in, system->out, key, shape);
    if (shape->depth == 0)
        return reader_bad(in, "A must be a list of rows");
    if (shape->depth == 1 && shape->cols == 0)
        shape->rows = 0;
    return integers_to_system(in, system->out, shape->rows, shape->cols,
                              in->options.last_is_b == CHOICE_YES);
}

/* A single number bounds every unknown. */
static bool repeat_bound(reader *in, system_bounds *side, size_t n)
{
    mpz_ptr bound = mpq_numref(in->number);
    bool finite = side->finite[0];
    if (!reader_allocated(in, !dioph_matrix_get_mpz(bound, side->values, 0, 0) &&
                                  system_start_bounds(side, n)) ||
        !reader_check_memory(in, n, mpz_size(bound) * sizeof(mp_limb_t)))
        return false;
    for (size_t j = 0; j < n; j++) {
        side->finite[j] = finite;
        if (!reader_allocated(in, !dioph_matrix_set_mpz(side->values, 0, j, bound)))
            return false;
    }
    return true;
}

static bool fit_bounds(reader *in, const json_system *system, size_t key)
{
    linear_system *out = system->out;
    system_bounds *side = side_of(out, key);
    if (!system->seen[key])
        return true;
    size_t n = dioph_matrix_cols(out->a), length = dioph_matrix_cols(side->values);
    if (system->shapes[key].depth == 0)
        return repeat_bound(in, side, n);
    return length == n ||
           reader_fail(in, READ_BAD, out->line, "%s has %zu entries, but A has %zu columns",
                       keys[key], length, n);
}

/* "A": [] has as many columns as its bounds have entries. */
static bool widen_empty(reader *in, const json_system *system)
{
    for (size_t key = KEY_LOWER; key <= KEY_UPPER; key++) {
        const list_shape *shape = &system->shapes[key];
        if (shape->depth)
            return integers_to_system(in, system->out, 0, shape->rows * shape->cols, false);
    }
    return true;
}

static bool finish_system(reader *in, const json_system *system)
{
    linear_system *out = system->out;
    if (in->wants_vectors && system->seen[KEY_B])
        return reader_allocated(in, !dioph_matrix_copy(out->a, out->b));
    if (!system->seen[KEY_A])
        return reader_fail(in, READ_BAD, out->line, "the object has no key \"A\"");
    size_t m = dioph_matrix_rows(out->a), length = dioph_matrix_cols(out->b);
    if (system->seen[KEY_B] && out->has_b)
        return reader_fail(in, READ_BAD, out->line, "--last-column b contradicts the key \"b\"");
    if (system->seen[KEY_B] && length != m)
        return reader_fail(in, READ_BAD, out->line, "b has %zu entries, but A has %zu rows", length,
                           m);
    out->has_b |= system->seen[KEY_B];
    integers_clear(&in->values);
    return (m || widen_empty(in, system)) && fit_bounds(in, system, KEY_LOWER) &&
           fit_bounds(in, system, KEY_UPPER);
}

bool json_read(reader *in, linear_system *out)
{
    json_system system = {.out = out};
    return json_next_object(in, &out->line, read_member, &system) && finish_system(in, &system);
}
