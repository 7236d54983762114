#define DIOPH_VECTOR_AVX2
#define TABLE dioph_steering_avx2
#include "kernels/steering/table_impl.h"
