#define DIOPH_VECTOR_AVX2
#define TABLE dioph_residue_avx2
#include "kernels/residue/residue_impl.h"
