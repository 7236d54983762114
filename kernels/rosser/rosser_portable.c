#include "kernels/rosser/rosser.h"
#include "kernels/vector.h"

#define PLAN_I64 dioph_plan_tree_i64
#define PLAN_ON_FLOATS NULL
#define PLAN_ON_DOUBLES NULL
#define TABLE dioph_rosser_portable
#include "kernels/rosser/table_impl.h"
