/* One table of the kernels on minors. The includer picks the vector and defines TABLE. */
#include "kernels/minors/combine_impl.h"

#include "kernels/minors/eliminate_impl.h"
#include "kernels/minors/modulus_impl.h"
#include "kernels/minors/solve_impl.h"

const dioph_minors_kernels TABLE = {eliminate, solve};
