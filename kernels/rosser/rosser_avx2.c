#define DIOPH_VECTOR_AVX2
#include "kernels/rosser/rosser.h"
#include "kernels/vector.h"

#define TAPE_REGISTERS 12
#define NARROW_SLAB_REGISTERS 8

typedef __m256i narrow_type;
#define narrow_all(key) _mm256_set1_epi32((int)(key))
#define narrow_first(keys) ((uint32_t)_mm_cvtsi128_si32(_mm256_castsi256_si128(keys)))
#define narrow_min _mm256_min_epu32
#define narrow_max _mm256_max_epu32
#define narrow_shift(keys)                                                                         \
    _mm256_blend_epi32(                                                                            \
        _mm256_permutevar8x32_epi32(keys, _mm256_setr_epi32(1, 2, 3, 4, 5, 6, 7, 7)),              \
        narrow_all(0), 0x80)
#define narrow_fill_below(lanes)                                                                   \
    _mm256_cmpgt_epi32(narrow_all(lanes), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7))

typedef __m256d wide_type;
#define wide_all(key) ((__m256d)_mm256_set1_epi64x((long long)(key)))
#define wide_first(keys) ((dioph_u64)_mm_cvtsi128_si64(_mm256_castsi256_si128((__m256i)(keys))))
#define wide_min _mm256_min_pd
#define wide_max _mm256_max_pd
#define wide_shift(keys) _mm256_blend_pd(_mm256_permute4x64_pd(keys, 0xf9), wide_all(0), 8)
#define wide_fill_below(lanes)                                                                     \
    _mm256_and_pd(                                                                                 \
        wide_all(WIDE_INFINITY),                                                                   \
        (__m256d)_mm256_cmpgt_epi64((__m256i)wide_all(lanes), _mm256_setr_epi64x(0, 1, 2, 3)))

#include "kernels/rosser/plan_vector_impl.h"

#define TABLE dioph_rosser_avx2
#include "kernels/rosser/table_impl.h"
