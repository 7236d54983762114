#define DIOPH_VECTOR_AVX512
#include "kernels/rosser/rosser.h"
#include "kernels/vector.h"

#define TAPE_REGISTERS 16
#define NARROW_SLAB_REGISTERS 4

typedef __m512i narrow_type;
#define narrow_all(key) _mm512_set1_epi32((int)(key))
#define narrow_first(keys) ((uint32_t)_mm_cvtsi128_si32(_mm512_castsi512_si128(keys)))
#define narrow_min _mm512_min_epu32
#define narrow_max _mm512_max_epu32
#define narrow_shift(keys) _mm512_alignr_epi32(narrow_all(0), keys, 1)
#define narrow_fill_below(lanes) _mm512_maskz_set1_epi32((__mmask16)((1U << (lanes)) - 1), -1)

typedef __m512d wide_type;
#define wide_all(key) ((__m512d)_mm512_set1_epi64((long long)(key)))
#define wide_first(keys) ((dioph_u64)_mm_cvtsi128_si64(_mm512_castsi512_si128((__m512i)(keys))))
#define wide_min _mm512_min_pd
#define wide_max _mm512_max_pd
#define wide_shift(keys) ((__m512d)_mm512_alignr_epi64((__m512i)wide_all(0), (__m512i)(keys), 1))
#define wide_fill_below(lanes)                                                                     \
    _mm512_maskz_mov_pd((__mmask8)((1U << (lanes)) - 1), wide_all(WIDE_INFINITY))

#include "kernels/rosser/plan_vector_impl.h"

#define TABLE dioph_rosser_avx512
#include "kernels/rosser/table_impl.h"
