/* Exact division and the extended gcd of words, by inverses modulo 2^64. */
#ifndef DIOPH_KERNELS_MINORS_ODD_H
#define DIOPH_KERNELS_MINORS_ODD_H

#include "kernels/word.h"

/* 1 / odd modulo 2^64. The first guess has 5 right bits, and each round doubles them. */
DIOPH_INLINE dioph_u64 dioph_odd_inverse(dioph_u64 odd)
{
    dioph_u64 inverse = 3 * odd ^ 2, error = 1 - odd * inverse;
    for (int round = 0; round < 4; round++, error *= error)
        inverse *= 1 + error;
    return inverse;
}

/* A nonzero number to divide by, where no remainder is left. */
typedef struct dioph_factor {
    unsigned twos;
    dioph_u64 inverse; /* of the odd part */
} dioph_factor;

DIOPH_INLINE dioph_factor dioph_factor_of(dioph_i64 value)
{
    const unsigned twos = (unsigned)__builtin_ctzll((dioph_u64)value);
    return (dioph_factor){twos, dioph_odd_inverse((dioph_u64)(value >> twos))};
}

/* x / 2^bits modulo `odd`, for x <= odd and bits < 64. */
DIOPH_INLINE dioph_u64 dioph_halve(dioph_u64 x, unsigned bits, dioph_u64 odd, dioph_u64 inverse)
{
    const dioph_u64 multiple = -x * inverse & (((dioph_u64)1 << bits) - 1);
    return (dioph_u64)(((dioph_u128)multiple * odd + x) >> (bits & 63));
}

/* gcd * order = modulus, multiplier * value = gcd modulo it, and |multiplier| <= modulus. */
typedef struct dioph_bezout {
    dioph_i64 gcd, order, multiplier;
} dioph_bezout;

/* Kaliski's binary algorithm, for positive numbers below 2^62. With b odd it keeps b = u s + v r,
 * and modulo b both a s = v 2^shifts and a r = -u 2^shifts, or both with the other sign. */
DIOPH_INLINE dioph_bezout dioph_bezout_of(dioph_u64 value, dioph_u64 modulus)
{
    const int twos = __builtin_ctzll(value | modulus);
    const dioph_u64 even = (modulus >> twos & 1) - 1, flip = (value ^ modulus) & even;
    const dioph_u64 a = (value ^ flip) >> twos, b = (modulus ^ flip) >> twos;
    const dioph_u64 inverse = dioph_odd_inverse(b);
    unsigned shifts = (unsigned)__builtin_ctzll(a);
    dioph_u64 u = b, v = a >> shifts, r = 0, s = 1, negated = 0;
    for (dioph_u64 difference = u - v; difference != 0; difference = u - v) {
        const dioph_u64 exchange = (dioph_u64)((dioph_i64)difference >> 63);
        const unsigned shift = (unsigned)__builtin_ctzll(difference);
        const dioph_u64 kept = s ^ ((r ^ s) & exchange);
        v += difference & exchange;
        u = ((difference ^ exchange) - exchange) >> shift;
        r += s;
        s = kept << shift;
        shifts += shift;
        negated ^= exchange;
    }
    dioph_u64 x = dioph_halve(s, shifts / 2, b, inverse);
    x = (dioph_halve(x, shifts - shifts / 2, b, inverse) ^ negated) - negated;
    const dioph_u64 y = (u - a * x) * inverse; /* a x + b y = u */
    return (dioph_bezout){.gcd = (dioph_i64)(u << twos),
                          .order = (dioph_i64)((r + s) * ((a * inverse & even) | (1 & ~even))),
                          .multiplier = (dioph_i64)(x ^ ((x ^ y) & even))};
}

#endif
