#define DIOPH_VECTOR_AVX512
#define TABLE dioph_residue_avx512
#include "kernels/residue/residue_impl.h"
