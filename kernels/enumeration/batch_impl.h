/* The expansion of a batch, for the instruction set that the including file names. */
#include "kernels/enumeration/batch.h"
#include "kernels/enumeration/floats.h"

enum { GROUP = 4, CHUNK_VECTORS = DIOPH_BATCH_CHUNK / FLOAT_LANES };

typedef float float_group __attribute__((vector_size(4 * GROUP), aligned(4), may_alias));
typedef int32_t int_group __attribute__((vector_size(4 * GROUP), aligned(4), may_alias));

/* Children about to be tried. Writes in groups run past the end. */
typedef struct trials {
    _Alignas(DIOPH_ALIGN) float excess[DIOPH_BATCH_STEP + DIOPH_BATCH_CHUNK];
    float y[DIOPH_BATCH_STEP + DIOPH_BATCH_CHUNK], z[DIOPH_BATCH_STEP + DIOPH_BATCH_CHUNK];
    int32_t parent[DIOPH_BATCH_STEP + DIOPH_BATCH_CHUNK];
} trials;

/* Counts the integers within reach of each centre. Lanes past the end hold earlier nodes or 0. */
DIOPH_INLINE void count_children(dioph_batch *batch, const dioph_level *level)
{
    const float rounder = 0x1.8p23F, inverse = 1 / level->square;
    for (size_t i = 0; i < batch->count; i += FLOAT_LANES) {
        const floats centre = *(const floats *)(batch->centre + i);
        const floats nearest = (centre + rounder) - rounder;
        const floats offset = floats_abs(centre - nearest);
        const floats reach =
            floats_sqrt((level->norm_limit - *(const floats *)(batch->norm + i)) * inverse);
        *(floats *)(batch->nearest + i) = nearest;
        *(floats *)(batch->side + i) = __builtin_convertvector((centre < nearest) | 1, floats);
        *(ints *)(batch->children + i) = __builtin_convertvector(reach + offset, ints) +
                                         __builtin_convertvector(reach - offset + 1, ints);
    }
}

/* Ranks 0, 1, 2, 3, 4 ... are the offsets 0, 1, -1, 2, -2 ... */
DIOPH_INLINE float_group zigzag(int32_t rank)
{
    const int_group ranks = rank + (int_group){0, 1, 2, 3};
    const int_group even = (ranks & 1) - 1;
    return __builtin_convertvector((((ranks + 1) >> 1) ^ even) - even, float_group);
}

DIOPH_INLINE void list_group(trials *list, size_t at, const dioph_batch *batch, size_t i,
                             float_group offsets, const dioph_level *level)
{
    const float_group y = batch->nearest[i] + batch->side[i] * offsets, z = y - batch->centre[i];
    *(float_group *)(list->y + at) = y;
    *(float_group *)(list->z + at) = z;
    *(float_group *)(list->excess + at) = batch->excess[i] + z * (z * level->square - level->drift);
    *(int_group *)(list->parent + at) = (int_group){0} + (int32_t)i;
}

/* Most nodes have at most a group of children, and take the inner loop. */
DIOPH_INLINE size_t list_children(trials *list, dioph_batch *batch, const dioph_level *level)
{
    const size_t end = batch->count;
    size_t listed = 0, i = batch->next;
    int32_t rank = batch->rank;
    while (i < end && listed <= DIOPH_BATCH_STEP - GROUP) {
        const int32_t left = batch->children[i] - rank;
        if (DIOPH_LIKELY(rank == 0 && left <= GROUP)) {
            list_group(list, listed, batch, i++, zigzag(0), level);
            listed += (size_t)left;
            continue;
        }
        list_group(list, listed, batch, i, zigzag(rank), level);
        listed += dioph_min((size_t)left, GROUP);
        i += left <= GROUP;
        rank = left <= GROUP ? 0 : rank + GROUP;
    }
    batch->next = i;
    batch->rank = rank;
    for (size_t at = listed; at < listed + FLOAT_LANES; at += GROUP) {
        *(float_group *)(list->z + at) = (float_group){0};
        *(float_group *)(list->excess + at) = (float_group){0} + NAN; /* fails every test */
        *(int_group *)(list->parent + at) = (int_group){0};
    }
    return listed;
}

/* Bit c: child c passes Hoelder's test. */
DIOPH_INLINE uint64_t test_children(const trials *list, size_t listed, const dioph_batch *parents,
                                    const dioph_level *level, size_t vectors)
{
    const floats *step = (const floats *)level->step;
    uint64_t passed = 0;
    for (size_t first = 0; first < listed; first += FLOAT_LANES) {
        floats sums[FLOAT_LANES];
#pragma GCC unroll 16
        for (size_t lane = 0; lane < FLOAT_LANES; lane++) {
            const floats *row =
                (const floats *)(parents->rows +
                                 (size_t)list->parent[first + lane] * level->stride);
            const float z = list->z[first + lane];
            floats sum = floats_abs(floats_addmul(row[0], z, step[0]));
            for (size_t k = 1; k < vectors; k++)
                sum += floats_abs(floats_addmul(row[k], z, step[k]));
            sums[lane] = sum;
        }
        passed |= floats_at_least(floats_sums(sums) + level->excess_margin,
                                  *(const floats *)(list->excess + first))
                  << first;
    }
    return passed;
}

DIOPH_INLINE bool within_bounds(const floats *row, const dioph_level *level, size_t vectors)
{
    uint64_t all = ((uint64_t)1 << FLOAT_LANES) - 1, within = all;
    for (size_t k = 0; k < vectors; k++)
        within &= floats_at_least(row[k], ((const floats *)level->low)[k]) &
                  floats_at_least(((const floats *)level->high)[k], row[k]);
    return within == all;
}

DIOPH_INLINE void append_children(dioph_batch *out, const trials *list, uint64_t passed,
                                  const dioph_batch *parents, const dioph_level *shared,
                                  size_t vectors)
{
    const dioph_level level = *shared;
    const floats *step = (const floats *)level.step;
    const size_t slot = level.span + level.index, all = level.stride / FLOAT_LANES;
    const float *parent_rows = parents->rows;
    size_t count = out->count;
    for (; passed; passed &= passed - 1) {
        float *row = out->rows + count * level.stride;
        const size_t c = (size_t)__builtin_ctzll(passed), i = (size_t)list->parent[c];
        const float *from = parent_rows + i * level.stride;
        const float y = list->y[c], z = list->z[c];
        for (size_t k = 0; k < vectors; k++)
            ((floats *)row)[k] = floats_addmul(((const floats *)from)[k], z, step[k]);
        for (size_t k = vectors; k < all; k++)
            ((floats *)row)[k] = ((const floats *)from)[k] - y * step[k];
        row[slot] = y;
        out->centre[count] = from[slot - 1] - y * level.step[slot - 1];
        out->norm[count] = parents->norm[i] + z * z * level.square;
        out->excess[count] = list->excess[c];
        count += !level.low || within_bounds((const floats *)row, &level, vectors);
    }
    out->count = count;
}

DIOPH_INLINE void try_children(dioph_batch *out, const trials *list, size_t listed,
                               const dioph_batch *parents, const dioph_level *level, size_t chunks)
{
    const uint64_t passed = test_children(list, listed, parents, level, chunks * CHUNK_VECTORS);
    append_children(out, list, passed, parents, level, chunks * CHUNK_VECTORS);
}

static size_t expand(dioph_batch *out, dioph_batch *parents, const dioph_level *level)
{
    if (parents->next == 0 && parents->rank == 0)
        count_children(parents, level);
    trials list;
    const size_t listed = list_children(&list, parents, level);
    /* A constant length unrolls the loops over a row. */
    switch (level->span / DIOPH_BATCH_CHUNK) {
    case 3:
        try_children(out, &list, listed, parents, level, 3);
        break;
    case 4:
        try_children(out, &list, listed, parents, level, 4);
        break;
    case 5:
        try_children(out, &list, listed, parents, level, 5);
        break;
    default:
        try_children(out, &list, listed, parents, level, level->span / DIOPH_BATCH_CHUNK);
    }
    return listed;
}
