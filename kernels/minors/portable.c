#define TABLE dioph_minors_portable
#include "kernels/minors/table_impl.h"
