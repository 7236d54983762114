#include "tools/program/digits.h"

#include <pthread.h>

__extension__ typedef unsigned __int128 two_words;

#define DIGITS_1(p) p "0", p "1", p "2", p "3", p "4", p "5", p "6", p "7", p "8", p "9"
#define DIGITS_2(p)                                                                                \
    DIGITS_1(p "0"), DIGITS_1(p "1"), DIGITS_1(p "2"), DIGITS_1(p "3"), DIGITS_1(p "4"),           \
        DIGITS_1(p "5"), DIGITS_1(p "6"), DIGITS_1(p "7"), DIGITS_1(p "8"), DIGITS_1(p "9")
#define DIGITS_3(p)                                                                                \
    DIGITS_2(p "0"), DIGITS_2(p "1"), DIGITS_2(p "2"), DIGITS_2(p "3"), DIGITS_2(p "4"),           \
        DIGITS_2(p "5"), DIGITS_2(p "6"), DIGITS_2(p "7"), DIGITS_2(p "8"), DIGITS_2(p "9")

const char digit_groups[10000][4] = {DIGITS_3("0"), DIGITS_3("1"), DIGITS_3("2"), DIGITS_3("3"),
                                     DIGITS_3("4"), DIGITS_3("5"), DIGITS_3("6"), DIGITS_3("7"),
                                     DIGITS_3("8"), DIGITS_3("9")};

/* A piece is a digit in base 10^16. The work is quadratic, so longer numbers are left to GMP. */
enum { MOST_LIMBS = 96, MOST_PIECES = MOST_LIMBS * 64 / 53 + 3 };

/* Divides by 10^16 and returns the remainder, by Moller and Granlund's method of a reciprocal. */
static inline uint64_t take_piece(two_words *value)
{
    enum { SHIFT = 10 };
    const uint64_t divisor = SIXTEEN_DIGITS << SHIFT;
    const uint64_t reciprocal = (uint64_t)(~(two_words)0 / divisor);
    uint64_t top = (uint64_t)(*value >> 64), bottom = (uint64_t)*value;
    uint64_t high = top % SIXTEEN_DIGITS << SHIFT | bottom >> (64 - SHIFT), low = bottom << SHIFT;
    two_words estimate = (two_words)high * reciprocal + ((two_words)high << 64 | low);
    uint64_t quotient = (uint64_t)(estimate >> 64) + 1, rest = low - quotient * divisor;
    uint64_t over = -(uint64_t)(rest > (uint64_t)estimate);
    quotient += over;
    rest += over & divisor;
    if (__builtin_expect(rest >= divisor, 0)) {
        quotient++;
        rest -= divisor;
    }
    *value = (two_words)(top / SIXTEEN_DIGITS) << 64 | quotient;
    return rest >> SHIFT;
}

/* Piece k of 2^(64 i) is at [k][i]. */
static uint64_t pieces_of_powers[MOST_PIECES][MOST_LIMBS];

/* Piece k of every lower power is zero, since 10^16 > 2^53. */
static size_t first_power(size_t k)
{
    return k * 53 / 64;
}

static void fill_pieces_of_powers(void)
{
    pieces_of_powers[0][0] = 1;
    for (size_t i = 1; i < MOST_LIMBS; i++) {
        two_words carry = 0;
        for (size_t k = 0; first_power(k) <= i; k++) {
            carry += (two_words)pieces_of_powers[k][i - 1] << 64;
            pieces_of_powers[k][i] = take_piece(&carry);
        }
    }
}

/* The sum of each limb times the pieces of its power: unlike repeated division, the products do not
 * wait for each other. A sum stays below MOST_LIMBS * 2^118. Returns the number of pieces. */
static size_t split_limbs(uint64_t *pieces, const mp_limb_t *limbs, size_t size)
{
    static pthread_once_t filled = PTHREAD_ONCE_INIT;
    pthread_once(&filled, fill_pieces_of_powers);
    two_words sum = 0;
    size_t k = 0;
    for (; first_power(k) < size; k++) {
#pragma GCC unroll 4
        for (size_t i = first_power(k); i < size; i++)
            sum += (two_words)limbs[i] * pieces_of_powers[k][i];
        pieces[k] = take_piece(&sum);
    }
    while (sum)
        pieces[k++] = take_piece(&sum);
    while (!pieces[k - 1])
        k--;
    return k;
}

static char *write_limbs(char *at, const mp_limb_t *limbs, size_t size)
{
    uint64_t pieces[MOST_PIECES];
    size_t count = split_limbs(pieces, limbs, size);
    for (at = write_unsigned(at, pieces[--count]); count;)
        at = write_sixteen(at, pieces[--count]);
    return at;
}

/* The value is at least 2^64. */
static char *write_two_words(char *at, two_words value)
{
    uint64_t low = take_piece(&value);
    if (value >> 64) {
        uint64_t middle = take_piece(&value);
        at = write_sixteen(write_unsigned(at, (uint64_t)value), middle);
    } else {
        at = write_unsigned(at, (uint64_t)value);
    }
    return write_sixteen(at, low);
}

char *write_magnitude(char *at, mpz_srcptr value)
{
    size_t size = mpz_size(value);
    if (size <= 1)
        return write_unsigned(at, mpz_getlimbn(value, 0));
    if (size == 2)
        return write_two_words(at,
                               (two_words)mpz_getlimbn(value, 1) << 64 | mpz_getlimbn(value, 0));
    if (size <= MOST_LIMBS)
        return write_limbs(at, mpz_limbs_read(value), size);
    mpz_t magnitude;
    mpz_get_str(at, 10, mpz_roinit_n(magnitude, mpz_limbs_read(value), (mp_size_t)size));
    return at + strlen(at);
}
