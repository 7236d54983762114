/* One table of the kernels on minors. The includer picks the vector and defines TABLE. */
#include "kernels/minors/combine_impl.h"

#include "kernels/minors/eliminate_impl.h"
#include "kernels/minors/modulus_impl.h"
#include "kernels/minors/solve_impl.h"

#if VECTOR_LANES > 2
#include "kernels/minors/together_impl.h"

const dioph_minors_kernels TABLE = {eliminate, solve, solve_together, LANES};
#else
const dioph_minors_kernels TABLE = {eliminate, solve, NULL, 0};
#endif
