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

typedef struct block_state {
    block_row rows[DIOPH_BLOCK];
    paired rotation[DIOPH_BLOCK];
    paired norms;
} block_state;

/* What a sweep does to each pair of columns: swapped ones are rotated, others kept. */
typedef struct column_step {
    octet first_first, first_second, second_first, second_second;
} column_step;

DIOPH_INLINE paired paired_load(const double *x)
{
    paired out = {octet_load(x), octet_load(x + DIOPH_LANES)};
    octet_unzip(&out.first, &out.second);
    return out;
}

DIOPH_INLINE void paired_store(double *out, paired x)
{
    octet_zip(&x.first, &x.second);
    octet_store(out, x.first);
    octet_store(out + DIOPH_LANES, x.second);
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
DIOPH_INLINE unsigned sweep(block_state *state, size_t parity, octet delta, bool rotating,
                            paired *sizes)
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
    EACH_LANE (k) {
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
    if (rotating) {
        UNROLLED
        for (size_t i = 0; i < DIOPH_BLOCK; i++)
            state->rotation[i] = regroup(rotate(state->rotation[i], &step), parity);
    }
    return swapped;
}

/* Rows are taken four at a time, which hides the latency, and so most pivot rows are reduced
 * already. Returns the sum of the squares of every entry that the transform went through. */
static double size_reduce(block_row *rows)
{
    enum { GROUP = 4 };
    paired sizes[2] = {{octet_of(0), octet_of(0)}, {octet_of(0), octet_of(0)}};
    for (size_t first = 0; first < DIOPH_BLOCK; first += GROUP)
        for (size_t j = first + GROUP - 1; j-- > 0;) {
            const block_row pivot = rows[j];
            UNROLLED
            for (size_t i = 0; i < GROUP; i++) {
                if (first + i <= j)
                    continue;
                block_row *row = rows + first + i;
                double mu;
                memcpy(&mu, (const char *)&row->mu + (j % 2 * DIOPH_LANES + j / 2) * sizeof mu,
                       sizeof mu);
                *row = subtract_row(*row, octet_round(octet_of(mu)), &pivot, &sizes[i % 2]);
            }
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
    const bool rotating = block->rotate;
    double limit = DRIFT_SQUARES * transform_squares(state->rows);
    for (unsigned swapped = 1; swapped;) {
        paired sizes = {octet_of(0), octet_of(0)};
        swapped = sweep(state, 0, even, rotating, &sizes) << DIOPH_LANES;
        swapped |= sweep(state, 1, odd, rotating, &sizes);
        block->swaps += (unsigned)__builtin_popcount(swapped);
        double size = octet_sum(octet_add(sizes.first, sizes.second));
        if (size > limit || !swapped) {
            size += size_reduce(state->rows);
            limit = DRIFT_SQUARES * transform_squares(state->rows);
        }
        if (!(size < EXACT_SQUARES))
            return false;
    }
    return true;
}

static bool reduce_block(dioph_block *block, dioph_grid mu, double *norms)
{
    block_state state;
    state.norms = paired_load(norms);
    UNROLLED
    for (size_t i = 0; i < DIOPH_BLOCK; i++) {
        const octet zero = octet_of(0), one = octet_of(1), unit = octet_insert(i % 8, one, zero),
                    paired_unit = octet_insert(i / 2, one, zero);
        state.rows[i] = (block_row){paired_load(dioph_grid_row(mu, i)), i < 8 ? unit : zero,
                                    i < 8 ? zero : unit};
        state.rotation[i] = i % 2 ? (paired){zero, paired_unit} : (paired){paired_unit, zero};
    }
    block->swaps = 0;
    if (!(size_reduce(state.rows) < EXACT_SQUARES) || !sweep_until_reduced(&state, block))
        return false;
    paired_store(norms, state.norms);
    for (size_t i = 0; i < DIOPH_BLOCK; i++) {
        paired_store(dioph_grid_row(mu, i), state.rows[i].mu);
        paired_store(block->rotation[i], state.rotation[i]);
        octet_store(block->transform[i], state.rows[i].low);
        octet_store(block->transform[i] + DIOPH_LANES, state.rows[i].high);
    }
    return true;
}
