#include "tools/program/numbers.h"

#include "tools/program/digits.h"
#include "tools/program/faults.h"

enum { ENTRIES_AT_ONCE = 256 };

void put_count(text *out, uint64_t value)
{
    text_advance(out, write_unsigned(text_room(out, WORD_ROOM), value));
}

void put_mpz(text *out, mpz_srcptr value)
{
    char *at = text_room(out, mpz_room(value));
    *at = '-';
    text_advance(out, write_magnitude(at + (mpz_sgn(value) < 0), value));
}

void put_entry(text *out, const dioph_matrix *matrix, size_t row, size_t col)
{
    int64_t word;
    if (!dioph_matrix_get_i64(&word, matrix, row, col)) {
        text_advance(out, write_signed(text_room(out, WORD_ROOM), word));
        return;
    }
    mpz_t value;
    mpz_init(value);
    must_succeed(dioph_matrix_get_mpz(value, matrix, row, col));
    put_mpz(out, value);
    mpz_clear(value);
}

static size_t next_block(size_t remaining)
{
    return remaining < ENTRIES_AT_ONCE ? remaining : ENTRIES_AT_ONCE;
}

/* A separator, which is copied whole whatever its length. */
typedef struct gap {
    char bytes[2];
    uint8_t length;
} gap;

static inline char *write_gap(char *at, gap between)
{
    memcpy(at, between.bytes, sizeof between.bytes);
    return at + between.length;
}

/* Here and below, every entry is followed by the gap. */
static void put_words(text *out, const int64_t *words, size_t count, gap between)
{
    for (size_t block; (block = next_block(count)); count -= block) {
        char *at = text_room(out, block * (WORD_ROOM + sizeof between));
        for (const int64_t *end = words + block; words < end; words++) {
            /* A basis in echelon form is half zeros, in a pattern that a branch can learn. */
            *at = '0';
            at = write_gap(*words ? write_signed(at, *words) : at + 1, between);
        }
        text_advance(out, at);
    }
}

static void put_zeros(text *out, size_t count, gap between)
{
    for (size_t block; (block = next_block(count)); count -= block) {
        char *at = text_room(out, block * (1 + sizeof between));
        for (size_t i = 0; i < block; i++) {
            *at++ = '0';
            at = write_gap(at, between);
        }
        text_advance(out, at);
    }
}

static void put_entries(text *out, const dioph_matrix *matrix, size_t row, gap between)
{
    size_t cols = dioph_matrix_cols(matrix);
    bool sparse = dioph_matrix_is_sparse(matrix);
    mpz_t value;
    mpz_init(value);
    for (size_t col = 0; col < cols; col++) {
        if (sparse) {
            size_t next = dioph_matrix_next_nonzero(matrix, row, col);
            put_zeros(out, next - col, between);
            if ((col = next) == cols)
                break;
        }
        must_succeed(dioph_matrix_get_mpz(value, matrix, row, col));
        put_mpz(out, value);
        text_advance(out, write_gap(text_room(out, sizeof between), between));
    }
    mpz_clear(value);
}

void put_row(text *out, const dioph_matrix *matrix, size_t row, const char *separator)
{
    size_t cols = dioph_matrix_cols(matrix);
    if (!cols)
        return;
    gap between = {{separator[0], separator[1]}, separator[1] ? 2 : 1};
    const int64_t *words = dioph_matrix_row_i64(matrix, row);
    if (words)
        put_words(out, words, cols, between);
    else
        put_entries(out, matrix, row, between);
    out->size -= between.length; /* the last bytes put are always still in the buffer */
}
