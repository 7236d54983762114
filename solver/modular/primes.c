#include "solver/modular/primes.h"

/* Whether the odd n > base passes Miller's test. */
static bool is_strong_probable_prime(uint32_t n, uint32_t base)
{
    const dioph_modulus modulus = dioph_modulus_of(n);
    const int twos = __builtin_ctz(n - 1);
    double power = 1, square = base;
    for (uint32_t exponent = (n - 1) >> twos; exponent > 0; exponent >>= 1) {
        if (exponent & 1)
            power = dioph_residue_reduce(power * square, modulus);
        square = dioph_residue_reduce(square * square, modulus);
    }
    if (power == 1)
        return true;
    for (int k = 0; k < twos; k++) {
        if (power == -1)
            return true;
        power = dioph_residue_reduce(power * power, modulus);
    }
    return false;
}

/* The bases 2, 3 and 5 decide every n below 25,326,001. */
static bool is_prime(uint32_t n)
{
    static const uint32_t small[] = {2, 3, 5, 7, 11, 13};
    for (size_t k = 0; k < sizeof small / sizeof *small; k++)
        if (n % small[k] == 0)
            return n == small[k];
    return is_strong_probable_prime(n, 2) && is_strong_probable_prime(n, 3) &&
           is_strong_probable_prime(n, 5);
}

uint32_t dioph_prime_below(uint32_t n)
{
    while (n > 2)
        if (is_prime(--n))
            return n;
    return 0;
}

dioph_status dioph_prime_at(dioph_primes *primes, uint32_t *prime, size_t index)
{
    uint32_t *values = dioph_buffer_grow(&primes->values, index + 1, sizeof *values);
    if (!values)
        return DIOPH_ERR_MEMORY;
    for (size_t k = primes->count; k <= index; k = ++primes->count)
        values[k] = dioph_prime_below(k > 0 ? values[k - 1] : DIOPH_PRIME_LIMIT);
    *prime = values[index];
    return DIOPH_OK;
}

/* Euclid's algorithm with nearest quotients. Throughout, a = s x and b = t x modulo p. */
double dioph_residue_invert(double x, dioph_modulus p)
{
    double a = p.value, b = x, s = 0, t = 1;
    while (b * b > 1) {
        const double quotient = dioph_nearest(a / b);
        const double remainder = a - quotient * b, cofactor = s - quotient * t;
        a = b;
        b = remainder;
        s = t;
        t = cofactor;
    }
    return dioph_residue_reduce(b * t, p);
}
