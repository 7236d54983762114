#define DIOPH_VECTOR_AVX2
#define TABLE dioph_columns_avx2
#include "kernels/columns/vector_impl.h"
