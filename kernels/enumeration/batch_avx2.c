#define DIOPH_VECTOR_AVX2
#include "kernels/enumeration/batch_impl.h"

const dioph_batch_kernels dioph_batch_avx2 = {expand};
