#define TABLE dioph_steering_portable
#include "kernels/steering/table_impl.h"
