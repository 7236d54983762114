#include "tools/program/numbers.h"

#include "tools/program/faults.h"

/* A sign, 20 digits and a separator, and the slack of an eight-byte store. */
enum { WORD_ROOM = 32, ENTRIES_AT_ONCE = 256 };

static const uint64_t ZEROS = 0x3030303030303030, EIGHT_DIGITS = 100000000;

/* The eight digits of value < 10^8, the leading one in the lowest byte. Each step halves the lanes
 * by a multiplication that is an exact division in that range. */
static inline uint64_t spread_digits(uint32_t value)
{
    uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & 0x0000007f0000007f;
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (twos * 103 >> 10) & 0x000f000f000f000f;
    return tens | (twos - 10 * tens) << 8;
}

static inline void store_digits(char *at, uint64_t digits)
{
    digits |= ZEROS;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(at, &digits, sizeof digits);
}

static inline char *write_padded(char *at, uint64_t value)
{
    store_digits(at, spread_digits((uint32_t)value));
    return at + 8;
}

/* No branch depends on the length, which is unpredictable. */
static inline char *write_leading(char *at, uint64_t value)
{
    uint64_t digits = spread_digits((uint32_t)value);
    unsigned skipped_bits = (unsigned)__builtin_ctzll(digits | (uint64_t)1 << 56) & 56;
    store_digits(at, digits >> skipped_bits);
    return at + 8 - skipped_bits / 8;
}

static inline char *write_unsigned(char *at, uint64_t value)
{
    if (value < EIGHT_DIGITS)
        return write_leading(at, value);
    uint64_t high = value / EIGHT_DIGITS;
    if (high < EIGHT_DIGITS)
        at = write_leading(at, high);
    else
        at = write_padded(write_leading(at, high / EIGHT_DIGITS), high % EIGHT_DIGITS);
    return write_padded(at, value % EIGHT_DIGITS);
}

static inline char *write_signed(char *at, int64_t value)
{
    uint64_t negative = (uint64_t)value >> 63;
    *at = '-';
    return write_unsigned(at + negative, ((uint64_t)value ^ -negative) + negative);
}

void put_count(text *out, uint64_t value)
{
    text_advance(out, write_unsigned(text_room(out, WORD_ROOM), value));
}

void put_mpz(text *out, mpz_srcptr value)
{
    if (mpz_fits_slong_p(value)) {
        text_advance(out, write_signed(text_room(out, WORD_ROOM), mpz_get_si(value)));
        return;
    }
    char *at = text_room(out, mpz_sizeinbase(value, 10) + 2);
    out->size += strlen(mpz_get_str(at, 10, value));
}

void put_entry(text *out, const dioph_matrix *matrix, size_t row, size_t col)
{
    int64_t word;
    if (!dioph_matrix_get_i64(&word, matrix, row, col)) {
        text_advance(out, write_signed(text_room(out, WORD_ROOM), word));
        return;
    }
    size_t room = dioph_matrix_str_size(matrix, row, col);
    char *at = text_room(out, room);
    must_succeed(dioph_matrix_get_str(at, room, matrix, row, col));
    out->size += strlen(at);
}

static size_t next_block(size_t remaining)
{
    return remaining < ENTRIES_AT_ONCE ? remaining : ENTRIES_AT_ONCE;
}

/* Here and below, every entry is followed by the separator. */
static void put_words(text *out, const int64_t *words, size_t count, const char *separator)
{
    size_t gap = strlen(separator);
    char pair[2] = {separator[0], separator[1]};
    for (size_t block; (block = next_block(count)); count -= block, words += block) {
        char *at = text_room(out, block * WORD_ROOM);
        for (size_t i = 0; i < block; i++) {
            at = write_signed(at, words[i]);
            memcpy(at, pair, sizeof pair);
            at += gap;
        }
        text_advance(out, at);
    }
}

static void put_zeros(text *out, size_t count, const char *separator)
{
    size_t step = 1 + strlen(separator);
    char pattern[4] = {'0', separator[0], separator[1]};
    for (size_t block; (block = next_block(count)); count -= block) {
        char *at = text_room(out, block * sizeof pattern);
        for (size_t i = 0; i < block; i++, at += step)
            memcpy(at, pattern, sizeof pattern);
        text_advance(out, at);
    }
}

static void put_entries(text *out, const dioph_matrix *matrix, size_t row, const char *separator)
{
    size_t cols = dioph_matrix_cols(matrix);
    bool sparse = dioph_matrix_is_sparse(matrix);
    for (size_t col = 0; col < cols; col++) {
        if (sparse) {
            size_t next = dioph_matrix_next_nonzero(matrix, row, col);
            put_zeros(out, next - col, separator);
            if ((col = next) == cols)
                return;
        }
        put_entry(out, matrix, row, col);
        put(out, separator);
    }
}

void put_row(text *out, const dioph_matrix *matrix, size_t row, const char *separator)
{
    size_t cols = dioph_matrix_cols(matrix);
    if (!cols)
        return;
    const int64_t *words = dioph_matrix_row_i64(matrix, row);
    if (words)
        put_words(out, words, cols, separator);
    else
        put_entries(out, matrix, row, separator);
    out->size -= strlen(separator); /* the last bytes put are always still in the buffer */
}
