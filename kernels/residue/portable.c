#define TABLE dioph_residue_portable
#include "kernels/residue/residue_impl.h"
