/* Columns of exact integers in floating-point lanes, where a step is one multiply-add whatever its
 * quotient, and needs neither a bound nor a check.
 *
 * The integer k is held as k units, and the unit is the spacing of the type's largest numbers. So
 * every integer of up to 24 bits (53 in doubles) is exact, and any larger result overflows. An
 * infinity or a NaN spreads to all that depends on it: an entry that ends finite is right. */
#ifndef DIOPH_KERNELS_ROSSER_SLAB_H
#define DIOPH_KERNELS_ROSSER_SLAB_H

#include "kernels/word.h"

#ifdef __x86_64__
#include <xmmintrin.h>
#else
#include <fenv.h>
#endif

#define DIOPH_FLOAT_UNIT 0x1p104F
#define DIOPH_DOUBLE_UNIT 0x1p971

/* `length` entries of each of MGRA's n columns and of its solution, which is column n. */
typedef struct dioph_slab {
    char *entries;
    size_t bytes; /* from one column to the next: whole cache lines, with finite padding */
    size_t n, length;
} dioph_slab;

struct dioph_plan;
struct dioph_step;

/* The operations in one precision. Those on `live` columns take column n as well. */
typedef struct dioph_slab_kernels {
    /* The solution starts at zero. The columns start as entries first.. of the identity, or as
     * those of A, bottom up, whose rows are `pitch` apart. */
    void (*start_identity)(const dioph_slab *slab, size_t first);
    void (*start_images)(const dioph_slab *slab, const dioph_i64 *a, size_t pitch);

    /* top[0..live] gets the products with an aligned, zero-padded row of up to 53 bits, and
     * *magnitude the or of the magnitudes before top[live]. `top` is aligned, with room for live +
     * DIOPH_LANES. Returns false if anything has overflowed. */
    bool (*project)(dioph_i64 *top, dioph_u64 *magnitude, const dioph_slab *slab, size_t live,
                    const dioph_i64 *row);

    /* Quotients have at most 53 bits. */
    void (*replay)(const dioph_slab *slab, const struct dioph_step *tape, size_t steps);

    /* Writes the entries to live + 1 aligned vectors `pitch` apart, padded with zeros to a multiple
     * of DIOPH_LANES. Returns false if one has overflowed. */
    bool (*export)(dioph_i64 *out, size_t pitch, const dioph_slab *slab, size_t live);

    /* Orients the columns of plan->slab, which must be whole, plans straight onto them, and
     * moves the last to the pivot's place. Returns false, with nothing done, if the keys do not fit
     * the registers. NULL where none ever do. */
    bool (*plan_on_slab)(struct dioph_plan *plan, const dioph_i64 *top);
} dioph_slab_kernels;

/* The slab kernels run between these two calls: overflow must round to infinity and must not trap,
 * and the host's flags stay as they were. */
#ifdef __x86_64__
typedef unsigned dioph_float_state;

static inline void dioph_hold_float_state(dioph_float_state *host)
{
    *host = _mm_getcsr();
    if ((*host & ~(unsigned)_MM_EXCEPT_MASK) != _MM_MASK_MASK)
        _mm_setcsr(_MM_MASK_MASK);
}

static inline void dioph_restore_float_state(const dioph_float_state *host)
{
    if (_mm_getcsr() != *host)
        _mm_setcsr(*host);
}
#else
typedef fenv_t dioph_float_state;

static inline void dioph_hold_float_state(dioph_float_state *host)
{
    feholdexcept(host);
    fesetround(FE_TONEAREST);
}

static inline void dioph_restore_float_state(const dioph_float_state *host)
{
    fesetenv(host);
}
#endif

#endif
