#include "kernels/cpu.h"

/* The features match the flags in cmake/Library.cmake. The compiler's run-time check also asks
 * whether the operating system saves the registers. */
dioph_isa dioph_best_isa(void)
{
#ifdef DIOPH_X86
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
        !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2") ||
        !__builtin_cpu_supports("popcnt"))
        return DIOPH_ISA_PORTABLE;
    if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512dq") ||
        !__builtin_cpu_supports("avx512bw") || !__builtin_cpu_supports("avx512vl") ||
        !__builtin_cpu_supports("avx512cd"))
        return DIOPH_ISA_AVX2;
    return DIOPH_ISA_AVX512;
#else
    return DIOPH_ISA_PORTABLE;
#endif
}

bool dioph_isa_supported(dioph_isa isa)
{
    return (unsigned)isa <= (unsigned)dioph_best_isa();
}
