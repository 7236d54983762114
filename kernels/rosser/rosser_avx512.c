#define DIOPH_VECTOR_AVX512
#include "kernels/rosser/rosser.h"
#include "kernels/vector.h"

enum { MAX_REGISTERS = 16 };

typedef __m512i narrow_type;
#define narrow_all(key) _mm512_set1_epi32((int)(key))
#define narrow_first(keys) ((uint32_t)_mm_cvtsi128_si32(_mm512_castsi512_si128(keys)))
#define narrow_min _mm512_min_epu32
#define narrow_max _mm512_max_epu32
#define narrow_shift(keys, fill) _mm512_alignr_epi32(fill, keys, 1)
#define narrow_fill_below(lanes) _mm512_maskz_set1_epi32((__mmask16)((1U << (lanes)) - 1), -1)

typedef __m512d wide_type;
#define wide_all(key) ((__m512d)_mm512_set1_epi64((long long)(key)))
#define wide_first(keys) ((dioph_u64)_mm_cvtsi128_si64(_mm512_castsi512_si128((__m512i)(keys))))
#define wide_min _mm512_min_pd
#define wide_max _mm512_max_pd
#define wide_shift(keys, fill) ((__m512d)_mm512_alignr_epi64((__m512i)(fill), (__m512i)(keys), 1))
#define wide_fill_below(lanes)                                                                     \
    _mm512_mask_blend_pd((__mmask8)((1U << (lanes)) - 1), wide_all(WIDE_BIAS),                     \
                         wide_all(2 * WIDE_BIAS))

#include "kernels/rosser/plan_vector_impl.h"

/* On short columns a multiplication by 1 costs less than a mispredicted branch. */
#define ALWAYS_MULTIPLY(length) ((length) <= 16)
#include "kernels/rosser/replay_impl.h"

const dioph_rosser_kernels dioph_rosser_avx512 = {plan_i64, orient_i64, replay_i64, replay_i128};
