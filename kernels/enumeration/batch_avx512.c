#define DIOPH_VECTOR_AVX512
#include "kernels/enumeration/batch_impl.h"

const dioph_batch_kernels dioph_batch_avx512 = {expand};
