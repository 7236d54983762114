/* The residue kernels of one instruction set, as the table TABLE. */
#include "kernels/residue/lanes_impl.h"
#include "kernels/residue/product_impl.h"

static void unpack(double *out, const float *in, size_t length)
{
    for (size_t j = 0; j < length; j += VECTOR_LANES) {
        const real x = real_from_floats(in + j);
        memcpy(out + j, &x, sizeof x);
    }
}

static void pack(float *out, const double *in, size_t length)
{
    for (size_t j = 0; j < length; j += VECTOR_LANES) {
        real x;
        memcpy(&x, in + j, sizeof x);
        real_to_floats(out + j, x);
    }
}

/* Takes `depth` rows of B, from row `first`. What runs on into the next row meets B's zeros. */
DIOPH_INLINE void change_basis_by(float *out, const float *from, const float *in,
                                  const dioph_basis_change *change, size_t first, size_t depth)
{
    const real_modulus p = real_modulus_of(change->modulus);
    const size_t length = change->length, stride = dioph_round_up(length, DIOPH_LANES);
    const float *b = change->b + first * stride;
    for (size_t at = 0, end = change->rows * length; at < end; at += length) {
        real factors[THIN_DEPTH];
        UNROLLED for (size_t l = 0; l < depth; l++) factors[l] =
            real_all(in[at + change->columns[first + l]]);
        for (size_t j = 0; j < length; j += VECTOR_LANES) {
            const real start = real_from_floats(from + at + j);
            real_to_floats(out + at + j,
                           real_reduce(thin_sum(start, factors, b, j, stride, depth, true), p));
        }
    }
}

static void change_basis(float *out, const float *in, const dioph_basis_change *change)
{
    size_t done = change->count > 0 ? (change->count - 1) % THIN_DEPTH + 1 : 0;
    if (done == 0)
        change_basis_by(out, in, in, change, 0, 0);
    else if (done == 1)
        change_basis_by(out, in, in, change, 0, 1);
    else if (done == 2)
        change_basis_by(out, in, in, change, 0, 2);
    else if (done == 3)
        change_basis_by(out, in, in, change, 0, 3);
    else
        change_basis_by(out, in, in, change, 0, THIN_DEPTH);
    for (; done < change->count; done += THIN_DEPTH)
        change_basis_by(out, out, in, change, done, THIN_DEPTH);
}

static void weigh(double *terms, const float *residues, size_t stride, const double *weights,
                  const dioph_modulus *moduli, size_t count, size_t length)
{
    const size_t vectors = length / VECTOR_LANES;
    real *row = (real *)terms, *sums = row + count * vectors;
    for (size_t v = 0; v < vectors; v++)
        sums[v] = real_all(0);
    for (size_t i = 0; i < count; i++, row += vectors, residues += stride) {
        const real_modulus p = real_modulus_of(moduli[i]);
        const real weight = real_all(weights[i]);
        for (size_t v = 0; v < vectors; v++) {
            const real term =
                real_reduce(real_from_floats(residues + v * VECTOR_LANES) * weight, p);
            row[v] = term;
            sums[v] = real_addmul(sums[v], term, p.reciprocal);
        }
    }
    for (size_t v = 0; v < vectors; v++)
        sums[v] = (sums[v] + DIOPH_ROUNDER) - DIOPH_ROUNDER;
}

/* Propagates the carries of one vector of columns into two's complement limbs, and returns the
 * signs. Sums are biased by 2^62, so that a logical shift does for an arithmetic one. */
DIOPH_INLINE vector carry_digits(vector *out, const real *low, const real *high, size_t digits,
                                 size_t vectors)
{
    const dioph_u64 bias = 1UL << 62, mask = (1UL << DIOPH_DIGIT_BITS) - 1;
    vector carry = (vector){0} + (bias >> DIOPH_DIGIT_BITS), limb = {0}, digit = {0};
    real below = real_all(0);
    unsigned filled = 0;
    for (size_t i = 0; i < digits; i++) {
        const vector sum = real_to_integers(low[i * vectors] + below) +
                           (bias - (bias >> DIOPH_DIGIT_BITS)) + carry;
        below = high[i * vectors];
        carry = sum >> DIOPH_DIGIT_BITS;
        digit = sum & mask;
        limb |= digit << filled;
        filled += DIOPH_DIGIT_BITS;
        if (filled >= 64) {
            *out = limb;
            out += vectors;
            filled -= 64;
            limb = digit >> (DIOPH_DIGIT_BITS - filled);
        }
    }
    const vector sign = -(digit >> (DIOPH_DIGIT_BITS - 1));
    if (filled > 0)
        *out = limb | sign << filled;
    return sign;
}

static void limbs(dioph_u64 *out, const double *low, const double *high, size_t digits,
                  size_t length)
{
    const size_t vectors = length / VECTOR_LANES, size = (digits * DIOPH_DIGIT_BITS + 63) / 64;
    for (size_t v = 0; v < vectors; v++) {
        vector *signs = (vector *)out + v, *magnitude = signs + vectors;
        const vector sign =
            carry_digits(magnitude, (const real *)low + v, (const real *)high + v, digits, vectors);
        vector increment = sign; /* all ones while the one that negation adds is still carried */
        vector used = {0};
        for (size_t i = 0; i < size; i++) {
            const vector limb = (magnitude[i * vectors] ^ sign) - increment;
            const vector zero = (vector)(limb == 0);
            magnitude[i * vectors] = limb;
            increment &= zero;
            used = (used & zero) | ((i + 1) & ~zero);
        }
        *signs = (used ^ sign) - sign;
    }
}

const dioph_residue_kernels TABLE = {.submul = submul,
                                     .unpack = unpack,
                                     .pack = pack,
                                     .change_basis = change_basis,
                                     .weigh = weigh,
                                     .limbs = limbs,
                                     .lanes = VECTOR_LANES,
                                     .lanes_load = lanes_load,
                                     .lanes_solve = lanes_solve,
                                     .lanes_pack = lanes_pack};
