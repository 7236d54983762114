#include "kernels/hermite/hermite.h"

#include <math.h>

#define DIOPH_W i64
#define DIOPH_U u64
#include "kernels/hermite/hermite_impl.h"
#undef DIOPH_W
#undef DIOPH_U

#define DIOPH_W i128
#define DIOPH_U u128
#include "kernels/hermite/hermite_impl.h"
#undef DIOPH_W
#undef DIOPH_U
