#include "tools/formats/words.h"

#include <dioph/base.h>

#ifdef __x86_64__

#include "tools/formats/text.h"

#include <immintrin.h>

#define WITH_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))

enum { WINDOW = 64, LANES = 4 };

_Static_assert(LINE_SLACK >= WINDOW + 8, "a word may be loaded from the end of a window");

/* The bytes that lie in [first, first + count). */
WITH_AVX2 static inline __m256i within(__m256i text, char first, char count)
{
    if (count == 1)
        return _mm256_cmpeq_epi8(text, _mm256_set1_epi8(first));
    __m256i offsets = _mm256_add_epi8(text, _mm256_set1_epi8((char)(128 - first)));
    return _mm256_cmpgt_epi8(_mm256_set1_epi8((char)(count - 128)), offsets);
}

/* The same for a window, as one bit for each character. */
WITH_AVX2 static inline uint64_t characters_in(const char *at, char first, char count)
{
    uint64_t bits = 0;
    for (int half = 0; half < WINDOW; half += 32) {
        __m256i found = within(_mm256_loadu_si256((const __m256i *)(at + half)), first, count);
        bits |= (uint64_t)(uint32_t)_mm256_movemask_epi8(found) << half;
    }
    return bits;
}

/* Marks the separator after each word that comes before anything irregular, and in *starts the
 * first character of those words and perhaps of others after them. */
WITH_AVX2 static inline uint64_t find_words(uint64_t *starts, const char *at, char separator)
{
    uint64_t digits = characters_in(at, '0', 10), minus = characters_in(at, '-', 1);
    uint64_t ends = characters_in(at, separator, 1) & digits << 1;
    uint64_t inside = digits | minus, after = inside << 1;
    uint64_t nine_long = inside & inside >> 1;
    nine_long &= nine_long >> 2;
    nine_long &= nine_long >> 4 & inside >> 8;
    uint64_t regular = digits | ends | ((minus | characters_in(at, ' ', 1)) & ~after);
    uint64_t irregular = ~regular | nine_long;
    *starts = inside & ~after;
    return ends & (irregular - 1) & ~irregular;
}

/* Each lane starts with a word, which ends with the lane or at the first later non-digit. */
WITH_AVX2 static inline __m256i convert(__m256i text)
{
    const __m256i zero = _mm256_setzero_si256(), first = _mm256_set1_epi64x(0xff);
    __m256i negative = _mm256_cmpeq_epi64(text & first, _mm256_set1_epi64x('-'));
    __m256i others = ~within(text, '0', 10) & ~first;
    __m256i beyond = others | (zero - others);
    __m256i shift = _mm256_sad_epu8(_mm256_min_epu8(beyond, _mm256_set1_epi8(1)), zero) << 3;
    __m256i digits = _mm256_sllv_epi64(_mm256_subs_epu8(text, _mm256_set1_epi8('0')), shift);
    __m256i pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
    __m256i fours = _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100));
    __m256i value =
        _mm256_mul_epu32(fours, _mm256_set1_epi64x(10000)) + _mm256_srli_epi64(fours, 32);
    return (value ^ negative) - negative;
}

WITH_AVX2 static inline __m128i load_two(const char *at, uint64_t *starts)
{
    __m128i first = _mm_loadl_epi64((const __m128i *)(at + _tzcnt_u64(*starts)));
    *starts = _blsr_u64(*starts);
    __m128i second = _mm_loadl_epi64((const __m128i *)(at + _tzcnt_u64(*starts)));
    *starts = _blsr_u64(*starts);
    return _mm_unpacklo_epi64(first, second);
}

WITH_AVX2 static size_t scan_avx2(int64_t *out, size_t room, const char **at, char separator)
{
    size_t count = 0;
    for (const char *window = *at;; window = *at + 1) {
        uint64_t starts, ends = find_words(&starts, window, separator);
        size_t found = (size_t)__builtin_popcountll(ends);
        if (found == 0 || count + found + LANES > room)
            return count;
        for (size_t k = 0; k < found; k += LANES) {
            __m128i low = load_two(window, &starts), high = load_two(window, &starts);
            _mm256_storeu_si256((__m256i *)(out + count + k), convert(_mm256_set_m128i(high, low)));
        }
        count += found;
        *at = window + 63 - __builtin_clzll(ends);
        if (*at < window + WINDOW - 10)
            return count;
    }
}

word_scanner *words_scanner(void)
{
    return dioph_isa_supported(DIOPH_ISA_AVX2) ? scan_avx2 : NULL;
}

#else

word_scanner *words_scanner(void)
{
    return NULL;
}

#endif
