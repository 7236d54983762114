#define DIOPH_VECTOR_AVX512
#define TABLE dioph_columns_avx512
#include "kernels/columns/vector_impl.h"
