#define DIOPH_VECTOR_AVX512
#define TABLE dioph_minors_avx512
#include "kernels/minors/table_impl.h"
