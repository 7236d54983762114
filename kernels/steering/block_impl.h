/* LLL on one block, in odd-even order: a sweep treats every second pair of neighbours at once, one
 * pair in each lane, with no branch. The includer picks the vector.
 *
 * A row of coefficients is two octets: the columns of the first members of the pairs, and those of
 * the second. Between rounds of two sweeps these are the even and the odd columns. */
#include "kernels/steering/octet.h"
#include "kernels/steering/steering.h"

#include <string.h>

typedef struct paired {
    octet first, second;
} paired;

typedef struct block_row {
    paired mu;
    octet low, high; /* of the transform */
} block_row;

/* In a block of half the height, the other rows are zero and their norms huge. */
typedef struct block_state {
    block_row rows[DIOPH_BLOCK];
    paired carried[DIOPH_BLOCK];
    paired norms;
    size_t height, later;
} block_state;

/* What a sweep does to each pair of columns: swapped ones are rotated, others kept. */
typedef struct column_step {
    octet first_first, first_second, second_first, second_second;
} column_step;

/* Of half a row, the rest is `padding`. */
DIOPH_INLINE paired paired_load(const double *x, bool half, octet padding)
{
    paired out = {octet_load(x), half ? padding : octet_load(x + DIOPH_LANES)};
    octet_unzip(&out.first, &out.second);
    return out;
}

DIOPH_INLINE void paired_store(double *out, paired x, bool half)
{
    octet_store(out, octet_interleave(x.first, x.second, 0));
    if (!half)
        octet_store(out + DIOPH_LANES, octet_interleave(x.first, x.second, 1));
}

/* Pairs the columns up for the next sweep. In odd sweeps the last lane holds columns 15 and 0. */
DIOPH_INLINE paired regroup(paired x, size_t parity)
{
    return parity ? (paired){octet_retreat(x.second), x.first}
                  : (paired){x.second, octet_advance(x.first)};
}

DIOPH_INLINE paired rotate(paired x, const column_step *step)
{
    return (paired){
        octet_addmul(octet_mul(x.first, step->first_first), x.second, step->first_second),
        octet_addmul(octet_mul(x.first, step->second_first), x.second, step->second_second)};
}

/* y - q x. `sizes` collects the squares of the new entries of the transform. */
DIOPH_INLINE block_row subtract_row(block_row y, octet q, const block_row *x, paired *sizes)
{
    y.mu.first = octet_submul(y.mu.first, q, x->mu.first);
    y.mu.second = octet_submul(y.mu.second, q, x->mu.second);
    y.low = octet_submul(y.low, q, x->low);
    y.high = octet_submul(y.high, q, x->high);
    sizes->first = octet_addmul(sizes->first, y.low, y.low);
    sizes->second = octet_addmul(sizes->second, y.high, y.high);
    return y;
}

/* Returns the pairs that were swapped, as bits. */
DIOPH_INLINE unsigned sweep(block_state *state, size_t parity, octet delta, paired *sizes)
{
    block_row *rows = state->rows;
    const octet zero = octet_of(0), one = octet_of(1);
    octet mu = zero;
    EACH_LANE (k)
        mu = octet_insert(k, rows[(2 * k + parity + 1) % DIOPH_BLOCK].mu.first, mu);
    _Alignas(DIOPH_ALIGN) volatile octet multipliers;
    const octet q = octet_round(mu), before = state->norms.first, after = state->norms.second;
    multipliers = q; /* a broadcast from memory is free, and one from a register is not */
    mu = octet_sub(mu, q);

    const octet along = octet_mul(mu, before), shorter = octet_addmul(after, mu, along);
    const octet inverse = octet_div(one, shorter), share = octet_mul(after, inverse);
    const lanes swap = octet_less(shorter, octet_mul(delta, before));
    const column_step step = {octet_select(swap, octet_mul(along, inverse), one),
                              octet_select(swap, share, zero), octet_select(swap, one, zero),
                              octet_select(swap, octet_sub(zero, mu), one)};
    const octet own = octet_select(swap, one, mu);
    state->norms = regroup((paired){octet_select(swap, shorter, before),
                                    octet_select(swap, octet_mul(before, share), after)},
                           parity);

    const unsigned swapped = lanes_bits(swap);
    const bool half = state->height < DIOPH_BLOCK;
    EACH_LANE (k) {
        if (half && k >= DIOPH_LANES / 2 && 2 * k + parity + 1 < DIOPH_BLOCK)
            continue;
        const size_t i = 2 * k + parity, next = (i + 1) % DIOPH_BLOCK, moved = swapped >> k & 1;
        block_row x = rows[i];
        block_row y =
            subtract_row(rows[next], octet_of(((volatile double *)&multipliers)[k]), &x, sizes);
        x.mu = regroup(rotate(x.mu, &step), parity);
        y.mu = rotate(y.mu, &step);
        y.mu.first = octet_insert(k, own, y.mu.first); /* keeps the diagonal exactly 1 */
        y.mu = regroup(y.mu, parity);
        rows[i + moved] = x;
        rows[next - moved] = y;
    }
    for (paired *row = state->carried, *end = row + state->later; row < end; row += 2) {
        row[0] = regroup(rotate(row[0], &step), parity);
        row[1] = regroup(rotate(row[1], &step), parity);
    }
    return swapped;
}

/* Reduces a row's coefficient on the pivot, which is `offset` bytes into it. */
DIOPH_INLINE void reduce_row(block_row *row, size_t offset, const block_row *pivot, paired *sizes)
{
    double mu;
    memcpy(&mu, (const char *)&row->mu + offset, sizeof mu);
    *row = subtract_row(*row, octet_round(octet_of(mu)), pivot, sizes);
}

/* Rows are taken four at a time, which hides the latency, and so most pivot rows are reduced
 * already. Returns the sum of the squares of every entry that the transform went through. */
static double size_reduce(block_state *state)
{
    enum { GROUP = 4 };
    block_row *rows = state->rows;
    paired sizes[2] = {{octet_of(0), octet_of(0)}, {octet_of(0), octet_of(0)}};
    for (size_t first = 0; first < state->height; first += GROUP)
        for (size_t j = first + GROUP - 1; j-- > 0;) {
            const block_row pivot = rows[j];
            const size_t offset = (j % 2 * DIOPH_LANES + j / 2) * sizeof(double);
            reduce_row(rows + first + 3, offset, &pivot, &sizes[0]);
            if (j == first + 2)
                continue;
            reduce_row(rows + first + 2, offset, &pivot, &sizes[1]);
            if (j == first + 1)
                continue;
            reduce_row(rows + first + 1, offset, &pivot, &sizes[0]);
            if (j < first)
                reduce_row(rows + first, offset, &pivot, &sizes[1]);
        }
    return octet_sum(octet_add(octet_add(sizes[0].first, sizes[0].second),
                               octet_add(sizes[1].first, sizes[1].second)));
}

static double transform_squares(const block_row *rows)
{
    paired sizes = {octet_of(0), octet_of(0)};
    for (size_t i = 0; i < DIOPH_BLOCK; i++) {
        sizes.first = octet_addmul(sizes.first, rows[i].low, rows[i].low);
        sizes.second = octet_addmul(sizes.second, rows[i].high, rows[i].high);
    }
    return octet_sum(octet_add(sizes.first, sizes.second));
}

/* y - q x is exact if y and the result are below 2^50, even where it is not fused. */
#define EXACT_SQUARES 0x1p100

/* Sweeps reduce neighbours only, so the other coefficients drift. They are brought back whenever
 * the squares of the transform have grown by this factor. */
#define DRIFT_SQUARES 0x1p14

/* Every swap lowers the product of the leading norms by delta, so this ends. */
static bool sweep_until_reduced(block_state *state, dioph_block *block)
{
    const octet even = octet_of(block->delta), odd = octet_insert(7, octet_of(0), even);
    double limit = DRIFT_SQUARES * transform_squares(state->rows);
    for (unsigned swapped = 1; swapped;) {
        paired sizes = {octet_of(0), octet_of(0)};
        swapped = sweep(state, 0, even, &sizes) << DIOPH_LANES;
        swapped |= sweep(state, 1, odd, &sizes);
        block->swaps += (unsigned)__builtin_popcount(swapped);
        double size = octet_sum(octet_add(sizes.first, sizes.second));
        if (size > limit || !swapped) {
            size += size_reduce(state);
            limit = DRIFT_SQUARES * transform_squares(state->rows);
        }
        if (!(size < EXACT_SQUARES))
            return false;
    }
    return true;
}

/* Returns the sum of the squares of the coefficients. */
static double load_block(block_state *state, const dioph_block *block, dioph_grid mu,
                         const double *norms)
{
    const octet zero = octet_of(0);
    const bool half = block->height < DIOPH_BLOCK;
    paired sizes = {zero, zero};
    state->height = block->height;
    state->later = block->later;
    state->norms = paired_load(norms, half, octet_of(DIOPH_PADDING_NORM));
    for (size_t i = 0; i < DIOPH_BLOCK; i++) {
        const octet unit = octet_unit(i % DIOPH_LANES);
        const paired row = i < block->height ? paired_load(dioph_grid_row(mu, i), half, zero)
                                             : (paired){zero, zero};
        state->rows[i] =
            (block_row){row, i < DIOPH_LANES ? unit : zero, i < DIOPH_LANES ? zero : unit};
        sizes.first = octet_addmul(sizes.first, row.first, row.first);
        sizes.second = octet_addmul(sizes.second, row.second, row.second);
    }
    for (size_t i = 0; i < block->later; i++)
        state->carried[i] = paired_load(dioph_grid_row(block->below, i), half, zero);
    return octet_sum(octet_add(sizes.first, sizes.second));
}

/* Coefficients with these squares are left as they are until the sweeps have moved them. */
#define TAME_SQUARES 0x1p12

static bool reduce_block(dioph_block *block, dioph_grid mu, double *norms)
{
    block_state state;
    const bool half = block->height < DIOPH_BLOCK;
    block->swaps = 0;
    if (!(load_block(&state, block, mu, norms) < TAME_SQUARES) &&
        !(size_reduce(&state) < EXACT_SQUARES))
        return false;
    if (!sweep_until_reduced(&state, block))
        return false;
    paired_store(norms, state.norms, half);
    for (size_t i = 0; i < block->height; i++) {
        paired_store(dioph_grid_row(mu, i), state.rows[i].mu, half);
        octet_store(block->transform[i], state.rows[i].low);
        octet_store(block->transform[i] + DIOPH_LANES, state.rows[i].high);
    }
    for (size_t i = 0; i < block->later; i++)
        paired_store(dioph_grid_row(block->below, i), state.carried[i], half);
    return true;
}
