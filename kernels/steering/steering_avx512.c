#define DIOPH_VECTOR_AVX512
#define TABLE dioph_steering_avx512
#include "kernels/steering/table_impl.h"
