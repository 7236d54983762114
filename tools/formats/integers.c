#include "tools/formats/state.h"
#include "tools/formats/swar.h"

typedef struct wide_entry {
    size_t index;
    mpz_t value;
} wide_entry;

enum { WORD_DIGITS = 19 };

void integers_clear(integers *list)
{
    wide_entry *wide = list->wide.data;
    for (size_t i = 0; i < list->wide_count; i++)
        mpz_clear(wide[i].value);
    list->count = list->wide_count = 0;
}

void integers_release(reader *in, integers *list)
{
    integers_clear(list);
    buffer_release(in, &list->words);
    buffer_release(in, &list->wide);
}

bool integers_push(reader *in, integers *list, int64_t value)
{
    if (!buffer_reserve(in, &list->words, list->count + 1, sizeof value))
        return false;
    ((int64_t *)list->words.data)[list->count++] = value;
    return true;
}

bool integers_push_mpz(reader *in, integers *list, mpz_srcptr value)
{
    if (mpz_fits_slong_p(value))
        return integers_push(in, list, mpz_get_si(value));
    if (!reader_charge(in, mpz_size(value) * sizeof(mp_limb_t)) ||
        !buffer_reserve(in, &list->wide, list->wide_count + 1, sizeof(wide_entry)))
        return false;
    wide_entry *entry = (wide_entry *)list->wide.data + list->wide_count++;
    entry->index = list->count;
    mpz_init_set(entry->value, value);
    return integers_push(in, list, 0);
}

/* The top bit of each byte that is not a digit's value. */
static inline uint64_t other_bytes(uint64_t values)
{
    return ((values + EACH_BYTE(0x76)) | values) & EACH_BYTE(0x80);
}

static inline uint64_t join_eight(uint64_t values)
{
    values = (values * (10 << 8 | 1)) >> 8 & 0x00ff00ff00ff00ff;
    values = (values * (100 << 16 | 1)) >> 16 & 0x0000ffff0000ffff;
    return (values * (UINT64_C(10000) << 32 | 1)) >> 32;
}

/* Reads an optional minus and digits, if they fit an int64. Returns their length, or 0. */
static size_t scan_long_word(int64_t *out, const char *at)
{
    static const uint32_t scales[8] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    uint64_t negative = *at == '-', value = 0, values;
    const char *digits = at + negative, *end = digits;
    for (; !other_bytes(values = swar_load(end) ^ EACH_BYTE('0')); end += 8) {
        if (end - digits > WORD_DIGITS)
            return 0;
        value = value * 100000000 + join_eight(values);
    }
    unsigned rest = swar_first(other_bytes(values));
    value = value * scales[rest] + join_eight(values << 8 << (56 - 8 * rest));
    end += rest;
    if (end == digits || end - digits > WORD_DIGITS || value > INT64_MAX)
        return 0;
    *out = (int64_t)((value ^ -negative) + negative);
    return (size_t)(end - at);
}

/* The same. Signs and lengths are random in real data, so up to seven characters take no branch
 * that depends on them. */
static inline size_t scan_word(int64_t *out, const char *at)
{
    uint64_t word = swar_load(at) ^ EACH_BYTE('0');
    uint64_t others = other_bytes(word) & ~UINT64_C(0xff);
    if (!others)
        return scan_long_word(out, at);
    unsigned length = swar_first(others);
    uint64_t negative = -(uint64_t)(*at == '-');
    word &= ~(negative & 0xff);
    if (((word & 0xff) > 9) | (length + negative == 0))
        return 0;
    *out = (int64_t)((join_eight(word << (64 - 8 * length)) ^ negative) - negative);
    return length;
}

bool integers_push_text(reader *in, integers *list, span text, number_style style,
                        number_place place)
{
    int64_t word = 0;
    if (in->words_allowed && text.begin < text.end &&
        scan_word(&word, text.begin) == span_length(text))
        return integers_push(in, list, word);
    return number_read_integer(in, text, style, place) &&
           integers_push_mpz(in, list, mpq_numref(in->number));
}

static const char *skip_spaces(const char *at)
{
    while (*at == ' ')
        at++;
    return at;
}

bool integers_scan(reader *in, integers *list, char separator)
{
    const char *at = in->at;
    for (bool more = in->words_allowed; more;) {
        if (!buffer_reserve(in, &list->words, list->count + 1, sizeof(int64_t)))
            return false;
        int64_t *words = list->words.data, *out = words + list->count;
        const int64_t *full = words + list->words.capacity / sizeof *words;
        size_t taken =
            in->scan_words ? in->scan_words(out, (size_t)(full - out), &at, separator) : 0;
        if (taken)
            at = skip_spaces(at + 1);
        for (out += taken; out < full; out++) {
            size_t length = scan_word(out, at);
            char next = at[length];
            if (length == 0 || next != separator) {
                if (length && (next == ']' || is_blank(next) || is_line_end(next))) {
                    at += length;
                    out++;
                }
                more = false;
                break;
            }
            at = skip_spaces(at + length + 1);
        }
        list->count = (size_t)(out - words);
    }
    in->at = at;
    return true;
}

void integers_get(mpz_ptr out, const integers *list, size_t index)
{
    const wide_entry *wide = list->wide.data;
    size_t low = 0, high = list->wide_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (wide[middle].index < index)
            low = middle + 1;
        else
            high = middle;
    }
    if (low < list->wide_count && wide[low].index == index) {
        mpz_set(out, wide[low].value);
        return;
    }
    int64_t word = ((const int64_t *)list->words.data)[index];
    uint64_t magnitude = word < 0 ? -(uint64_t)word : (uint64_t)word;
    mpz_import(out, 1, 1, sizeof magnitude, 0, 0, &magnitude);
    if (word < 0)
        mpz_neg(out, out);
}

/* Sets the wide entries of a list with rows of `cols`; a column beyond those of `a` goes to b. */
static bool place_wide(dioph_matrix *a, dioph_matrix *b, const integers *list, size_t cols)
{
    const wide_entry *wide = list->wide.data;
    for (size_t i = 0; cols && i < list->wide_count; i++) {
        size_t row = wide[i].index / cols, col = wide[i].index % cols;
        if (col < dioph_matrix_cols(a) ? dioph_matrix_set_mpz(a, row, col, wide[i].value)
                                       : dioph_matrix_set_mpz(b, 0, row, wide[i].value))
            return false;
    }
    return true;
}

bool integers_to_matrix(reader *in, dioph_matrix *out, const integers *list, size_t rows,
                        size_t cols)
{
    return reader_allocated(in, !dioph_matrix_import_i64(out, rows, cols, list->words.data) &&
                                    place_wide(out, NULL, list, cols));
}

bool integers_to_system(reader *in, linear_system *out, size_t rows, size_t cols, bool with_b)
{
    if (with_b && cols == 0)
        return reader_bad(in, "there is no column to take as b");
    size_t n = cols - with_b;
    if (!reader_check_shape(in, rows, n))
        return false;
    if (!with_b)
        return integers_to_matrix(in, out->a, &in->values, rows, cols);
    integers_clear(&in->aside);
    if (!buffer_reserve(in, &in->aside.words, rows, sizeof(int64_t)))
        return false;
    int64_t *words = in->values.words.data, *b = in->aside.words.data;
    for (size_t i = 0; i < rows; i++) {
        b[i] = words[i * cols + n];
        memmove(words + i * n, words + i * cols, n * sizeof *words);
    }
    out->has_b = true;
    return reader_allocated(in, !dioph_matrix_import_i64(out->a, rows, n, words) &&
                                    !dioph_matrix_import_i64(out->b, 1, rows, b) &&
                                    place_wide(out->a, out->b, &in->values, cols));
}
