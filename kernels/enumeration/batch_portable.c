#include "kernels/enumeration/batch_impl.h"

const dioph_batch_kernels dioph_batch_portable = {expand};
