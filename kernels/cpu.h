/* Which kernel sets this CPU and operating system run. */
#ifndef DIOPH_KERNELS_CPU_H
#define DIOPH_KERNELS_CPU_H

#include <dioph/base.h>

dioph_isa dioph_best_isa(void);

/* The one of a family's tables PREFIX_portable, PREFIX_avx2 and PREFIX_avx512 that `isa` names. */
#ifdef DIOPH_X86
#define DIOPH_TABLE_FOR(isa, prefix)                                                               \
    ((isa) == DIOPH_ISA_AVX512 ? &prefix##_avx512                                                  \
     : (isa) == DIOPH_ISA_AVX2 ? &prefix##_avx2                                                    \
                               : &prefix##_portable)
#else
#define DIOPH_TABLE_FOR(isa, prefix) ((void)(isa), &prefix##_portable)
#endif

#endif
