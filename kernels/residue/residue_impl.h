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

static void mirror(float *x, float *y, size_t stride)
{
    for (size_t i = 0; i < DIOPH_LANES; i += VECTOR_LANES)
        for (size_t j = x == y ? i : 0; j < DIOPH_LANES; j += VECTOR_LANES) {
            float *corners[] = {x + i * stride + j, y + j * stride + i};
            real squares[2][VECTOR_LANES];
            UNROLLED for (size_t s = 0; s < 2; s++)
            {
                UNROLLED for (size_t k = 0; k < VECTOR_LANES; k++) squares[s][k] =
                    real_from_floats(corners[s] + k * stride);
                real_transpose(squares[s]);
            }
            UNROLLED for (size_t s = 0; s < 2; s++)
                UNROLLED for (size_t k = 0; k < VECTOR_LANES; k++)
                    real_to_floats(corners[s] + k * stride, squares[1 - s][k]);
        }
}

static void spill(double *row, double *carry, size_t length, dioph_modulus modulus)
{
    const real_modulus p = real_modulus_of(modulus);
    for (size_t j = 0; j < length; j += VECTOR_LANES) {
        const real x = *(real *)(row + j), quotient = real_quotient(x, p);
        *(real *)(row + j) = real_submul(x, quotient, p.value);
        if (carry)
            *(real *)(carry + j) += quotient;
    }
}

/* One row, less `depth` rows of B. What runs on into the next row meets B's zeros. */
DIOPH_INLINE void change_row(float *out, const float *from, size_t length, const real *factors,
                             const float *const *b, size_t depth, real_modulus p)
{
    for (size_t j = 0; j < length; j += VECTOR_LANES) {
        real sum = real_from_floats(from + j);
        UNROLLED for (size_t l = 0; l < depth; l++) sum =
            real_submul(sum, factors[l], real_from_floats(b[l] + j));
        real_to_floats(out + j, real_reduce(sum, p));
    }
}

/* Takes the first `depth` rows of B. */
DIOPH_INLINE void change_first(float *out, const float *in, const dioph_basis_change *change,
                               size_t depth)
{
    const real_modulus p = real_modulus_of(change->modulus);
    const size_t length = change->length, stride = dioph_round_up(length, DIOPH_LANES);
    real factors[THIN_DEPTH];
    const float *b[THIN_DEPTH];
    UNROLLED for (size_t l = 0; l < depth; l++) b[l] = change->b + l * stride;
    for (size_t i = 0, rows = change->rows; i < rows; i++, in += length, out += length) {
        UNROLLED for (size_t l = 0; l < depth; l++) factors[l] = real_all(in[change->columns[l]]);
        change_row(out, in, length, factors, b, depth, p);
    }
}

/* Takes the rest, for one row. A deep A comes from a sparse matrix, so its zeros are skipped. */
static void change_rest(float *out, const float *in, const dioph_basis_change *change)
{
    const size_t stride = dioph_round_up(change->length, DIOPH_LANES);
    for (size_t l = THIN_DEPTH; l < change->count;) {
        real factors[THIN_DEPTH];
        const float *b[THIN_DEPTH];
        UNROLLED for (size_t k = 0; k < THIN_DEPTH; k++)
        {
            while (l < change->count && in[change->columns[l]] == 0)
                l++;
            factors[k] = real_all(l < change->count ? in[change->columns[l]] : 0);
            b[k] = change->b + (l < change->count ? l++ : 0) * stride;
        }
        change_row(out, out, change->length, factors, b, THIN_DEPTH,
                   real_modulus_of(change->modulus));
    }
}

static void change_basis(float *out, const float *in, const dioph_basis_change *change)
{
    if (change->count == 0)
        change_first(out, in, change, 0);
    else if (change->count == 1)
        change_first(out, in, change, 1);
    else if (change->count == 2)
        change_first(out, in, change, 2);
    else if (change->count == 3)
        change_first(out, in, change, 3);
    else
        change_first(out, in, change, THIN_DEPTH);
    for (size_t i = 0; i < change->rows && change->count > THIN_DEPTH; i++)
        change_rest(out + i * change->length, in + i * change->length, change);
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
        sums[v] = real_round(sums[v]);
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

/* Horner's rule, on all the columns at once so that their latencies overlap. */
static double match(double *low, const double *high, size_t digits, const double *residues,
                    size_t length, dioph_modulus modulus)
{
    enum { MOST_VECTORS = DIOPH_TILE / VECTOR_LANES };
    const real_modulus p = real_modulus_of(modulus);
    const real base = real_all(dioph_residue_reduce(1 << DIOPH_DIGIT_BITS, modulus));
    const size_t vectors = length / VECTOR_LANES;
    real *lows = (real *)low, sums[MOST_VECTORS], largest = real_all(0);
    const real *highs = (const real *)high;
    for (size_t v = 0; v < vectors; v++)
        sums[v] = real_reduce(highs[digits * vectors + v], p);
    for (size_t l = digits; l > 0; l--)
        for (size_t v = 0; v < vectors; v++) {
            const real digit = lows[l * vectors + v] + highs[(l - 1) * vectors + v];
            sums[v] = real_reduce(real_addmul(digit, sums[v], base), p);
        }
    for (size_t v = 0; v < vectors; v++) {
        const real change = real_reduce(((const real *)residues)[v] - sums[v], p);
        const real size = (real)((vector)change << 1 >> 1);
        lows[vectors + v] += highs[v] + change;
        largest = real_select((vector)(size > largest), size, largest);
    }
    double most = 0;
    for (size_t lane = 0; lane < VECTOR_LANES; lane++)
        most = largest[lane] > most ? largest[lane] : most;
    return most;
}

const dioph_residue_kernels TABLE = {.submul = submul,
                                     .unpack = unpack,
                                     .pack = pack,
                                     .mirror = mirror,
                                     .spill = spill,
                                     .change_basis = change_basis,
                                     .weigh = weigh,
                                     .limbs = limbs,
                                     .match = match,
                                     .lanes = VECTOR_LANES,
                                     .lanes_powers = lanes_powers,
                                     .lanes_load = lanes_load,
                                     .lanes_solve = lanes_solve,
                                     .lanes_pack = lanes_pack};
