/* Integers to decimal digits, in place. Each function returns the end of the number, and may
 * scribble beyond it, within the room that it asks for. */
#ifndef DIOPH_TOOLS_PROGRAM_DIGITS_H
#define DIOPH_TOOLS_PROGRAM_DIGITS_H

#include "tools/formats/swar.h"

#include <gmp.h>

enum { WORD_ROOM = 24, EIGHT_DIGITS = 100000000 };

#define SIXTEEN_DIGITS UINT64_C(10000000000000000)

/* "0000" to "9999", without terminators. */
extern const char digit_groups[10000][4];

/* The first digit is the lowest byte. */
static inline uint64_t four_digits(uint64_t value)
{
    const unsigned char *group = (const unsigned char *)digit_groups[value];
    return group[0] | (uint32_t)group[1] << 8 | (uint32_t)group[2] << 16 | (uint32_t)group[3] << 24;
}

static inline uint64_t eight_digits(uint32_t value)
{
    return four_digits(value / 10000) | four_digits(value % 10000) << 32;
}

static inline char *write_eight(char *at, uint32_t value)
{
    memcpy(at, digit_groups[value / 10000], 4);
    memcpy(at + 4, digit_groups[value % 10000], 4);
    return at + 8;
}

static inline char *write_sixteen(char *at, uint64_t value)
{
    at = write_eight(at, (uint32_t)(value / EIGHT_DIGITS));
    return write_eight(at, (uint32_t)(value % EIGHT_DIGITS));
}

/* Drops the leading zeros of `count` digits with a shift: no branch could predict their number. */
static inline char *write_leading(char *at, uint64_t digits, unsigned count)
{
    unsigned zeros = swar_first((digits & EACH_BYTE(0x0f)) | UINT64_C(1) << 8 * (count - 1));
    swar_store(at, digits >> 8 * zeros);
    return at + count - zeros;
}

/* These two need WORD_ROOM bytes. */
static inline char *write_unsigned(char *at, uint64_t value)
{
    if (value < 10000)
        return write_leading(at, four_digits(value), 4);
    if (value < EIGHT_DIGITS)
        return write_leading(at, eight_digits((uint32_t)value), 8);
    if (value >= SIXTEEN_DIGITS)
        return write_sixteen(write_leading(at, four_digits(value / SIXTEEN_DIGITS), 4),
                             value % SIXTEEN_DIGITS);
    at = write_leading(at, eight_digits((uint32_t)(value / EIGHT_DIGITS)), 8);
    return write_eight(at, (uint32_t)(value % EIGHT_DIGITS));
}

static inline uint64_t magnitude_of(int64_t value)
{
    uint64_t sign = -((uint64_t)value >> 63);
    return ((uint64_t)value ^ sign) - sign;
}

static inline char *write_signed(char *at, int64_t value)
{
    *at = '-';
    return write_unsigned(at + (value < 0), magnitude_of(value));
}

/* Room for the value and its sign. */
static inline size_t mpz_room(mpz_srcptr value)
{
    return 20 * mpz_size(value) + WORD_ROOM;
}

/* Without the sign. */
char *write_magnitude(char *at, mpz_srcptr value);

#endif
