#include "tools/program/numbers.h"

#include "tools/program/faults.h"

/* A number is written backwards from its end in whole groups of digits, whatever its length, which
 * no branch could predict. It may scribble on WORD_ROOM bytes: its own, and those that the numbers
 * before it will take. */
enum { WORD_ROOM = 24, ENTRIES_AT_ONCE = 256 };

/* Beyond this, GMP's divide and conquer is faster. */
enum { MOST_LIMBS = 32 };

static const uint64_t EIGHT_DIGITS = 100000000;

#define DIGITS_1(p) p "0", p "1", p "2", p "3", p "4", p "5", p "6", p "7", p "8", p "9"
#define DIGITS_2(p)                                                                                \
    DIGITS_1(p "0"), DIGITS_1(p "1"), DIGITS_1(p "2"), DIGITS_1(p "3"), DIGITS_1(p "4"),           \
        DIGITS_1(p "5"), DIGITS_1(p "6"), DIGITS_1(p "7"), DIGITS_1(p "8"), DIGITS_1(p "9")
#define DIGITS_3(p)                                                                                \
    DIGITS_2(p "0"), DIGITS_2(p "1"), DIGITS_2(p "2"), DIGITS_2(p "3"), DIGITS_2(p "4"),           \
        DIGITS_2(p "5"), DIGITS_2(p "6"), DIGITS_2(p "7"), DIGITS_2(p "8"), DIGITS_2(p "9")

/* "0000" to "9999", without terminators. */
static const char groups[10000][4] = {DIGITS_3("0"), DIGITS_3("1"), DIGITS_3("2"), DIGITS_3("3"),
                                      DIGITS_3("4"), DIGITS_3("5"), DIGITS_3("6"), DIGITS_3("7"),
                                      DIGITS_3("8"), DIGITS_3("9")};

static const uint64_t powers_of_ten[] = {1,
                                         10,
                                         100,
                                         1000,
                                         10000,
                                         100000,
                                         1000000,
                                         10000000,
                                         100000000,
                                         1000000000,
                                         10000000000,
                                         100000000000,
                                         1000000000000,
                                         10000000000000,
                                         100000000000000,
                                         1000000000000000,
                                         10000000000000000,
                                         100000000000000000,
                                         1000000000000000000,
                                         10000000000000000000U};

/* 1233 / 4096 is just below log10(2). */
static inline size_t digit_count(uint64_t value)
{
    unsigned at_least = (unsigned)(64 - __builtin_clzll(value | 1)) * 1233 >> 12;
    return at_least + ((value | 1) >= powers_of_ten[at_least]);
}

static inline void write_eight(char *at, uint32_t value)
{
    memcpy(at, groups[value / 10000], 4);
    memcpy(at + 4, groups[value % 10000], 4);
}

static inline void write_twenty(char *at, uint64_t value)
{
    uint64_t high = value / EIGHT_DIGITS;
    memcpy(at, groups[high / EIGHT_DIGITS], 4);
    write_eight(at + 4, (uint32_t)(high % EIGHT_DIGITS));
    write_eight(at + 12, (uint32_t)(value % EIGHT_DIGITS));
}

/* These return the start of the number. */
static inline char *unsigned_before(char *end, uint64_t value)
{
    if (value < 10000) {
        memcpy(end - 4, groups[value], 4);
    } else if (value < EIGHT_DIGITS * EIGHT_DIGITS) {
        write_eight(end - 16, (uint32_t)(value / EIGHT_DIGITS));
        write_eight(end - 8, (uint32_t)(value % EIGHT_DIGITS));
    } else {
        write_twenty(end - 20, value);
    }
    return end - digit_count(value);
}

static inline char *signed_before(char *end, int64_t value)
{
    uint64_t negative = (uint64_t)value >> 63;
    char *start = unsigned_before(end, ((uint64_t)value ^ -negative) + negative);
    start[-1] = '-';
    return start - negative;
}

/* The number ends at the middle of its scratch, so that a copy of fixed length can take it. */
static void put_scratch(text *out, const char *start, const char *end)
{
    memcpy(text_room(out, WORD_ROOM), start, WORD_ROOM);
    out->size += (size_t)(end - start);
}

void put_count(text *out, uint64_t value)
{
    char scratch[2 * WORD_ROOM] = "", *end = scratch + WORD_ROOM;
    put_scratch(out, unsigned_before(end, value), end);
}

static void put_word(text *out, int64_t value)
{
    char scratch[2 * WORD_ROOM] = "", *end = scratch + WORD_ROOM;
    put_scratch(out, signed_before(end, value), end);
}

/* Peels off 19 digits at a time, at the cost of a division for each remaining limb. */
static void put_limbs(text *out, mpz_srcptr value)
{
    mp_limb_t limbs[MOST_LIMBS];
    size_t size = mpz_size(value);
    memcpy(limbs, mpz_limbs_read(value), size * sizeof *limbs);
    char scratch[(MOST_LIMBS + 1) * WORD_ROOM], *end = scratch + sizeof scratch, *at = end;
    for (; size > 1; size -= !limbs[size - 1], at -= 19) {
        uint64_t low = mpn_divrem_1(limbs, 0, limbs, (mp_size_t)size, powers_of_ten[19]);
        write_twenty(at - 20, low);
    }
    at = unsigned_before(at, limbs[0]);
    at[-1] = '-';
    at -= mpz_sgn(value) < 0;
    put_bytes(out, at, (size_t)(end - at));
}

void put_mpz(text *out, mpz_srcptr value)
{
    if (mpz_fits_slong_p(value)) {
        put_word(out, mpz_get_si(value));
    } else if (GMP_NUMB_BITS == 64 && mpz_size(value) <= MOST_LIMBS) {
        put_limbs(out, value);
    } else {
        char *at = text_room(out, mpz_sizeinbase(value, 10) + 2);
        out->size += strlen(mpz_get_str(at, 10, value));
    }
}

static void put_entry_with(text *out, mpz_ptr scratch, const dioph_matrix *matrix, size_t row,
                           size_t col)
{
    int64_t word;
    if (dioph_matrix_get_i64(&word, matrix, row, col)) {
        must_succeed(dioph_matrix_get_mpz(scratch, matrix, row, col));
        put_mpz(out, scratch);
    } else {
        put_word(out, word);
    }
}

void put_entry(text *out, const dioph_matrix *matrix, size_t row, size_t col)
{
    mpz_t scratch;
    mpz_init(scratch);
    put_entry_with(out, scratch, matrix, row, col);
    mpz_clear(scratch);
}

static size_t next_block(size_t remaining)
{
    return remaining < ENTRIES_AT_ONCE ? remaining : ENTRIES_AT_ONCE;
}

/* Here and below, every entry is followed by the separator. */
static void put_words(text *out, const int64_t *words, size_t count, const char *separator)
{
    size_t gap = strlen(separator);
    char pair[2] = {separator[0], separator[gap - 1]};
    char scratch[ENTRIES_AT_ONCE * WORD_ROOM], *end = scratch + sizeof scratch;
    for (size_t block; (block = next_block(count)); count -= block, words += block) {
        char *at = end;
        for (size_t i = block; i--;) {
            memcpy(at - sizeof pair, pair, sizeof pair);
            at = signed_before(at - gap, words[i]);
        }
        put_bytes(out, at, (size_t)(end - at));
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
    mpz_t scratch;
    mpz_init(scratch);
    for (size_t col = 0; col < cols; col++) {
        if (sparse) {
            size_t next = dioph_matrix_next_nonzero(matrix, row, col);
            put_zeros(out, next - col, separator);
            if ((col = next) == cols)
                break;
        }
        put_entry_with(out, scratch, matrix, row, col);
        put_char(out, separator[0]);
        if (separator[1])
            put_char(out, separator[1]);
    }
    mpz_clear(scratch);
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
