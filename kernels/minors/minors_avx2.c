#define DIOPH_VECTOR_AVX2
#define TABLE dioph_minors_avx2
#include "kernels/minors/table_impl.h"
