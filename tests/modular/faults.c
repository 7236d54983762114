/* Each allocation fails in turn, on systems large enough to reach each route. */
#include "tests/faults/heap.h"
#include "tests/support/oracle.h"

typedef struct shape {
    size_t m, n, bits, rhs_bits;
    bool planted;
} shape;

static void check_shape(shape s)
{
    const dioph_options options = {.method = DIOPH_METHOD_MODULAR, .flags = DIOPH_RATIONAL};
    uint64_t state = s.m;
    dioph_matrix *a = random_matrix(&state, s.m, s.n, s.bits);
    dioph_matrix *b =
        s.planted ? planted_rhs(&state, a, s.rhs_bits) : random_matrix(&state, 1, s.m, s.rhs_bits);
    dioph_result *expected = dioph_result_new();
    dioph_context *ctx = context_with(options);
    CHECK_OK(dioph_solve(ctx, expected, a, b));
    dioph_context_free(ctx);
    const long blocks = heap_blocks();
    size_t nth = 1;
    for (bool failed = true; failed; nth++) {
        describe("%zu x %zu, %zu and %zu bits, allocation %zu", s.m, s.n, s.bits, s.rhs_bits, nth);
        dioph_result *result = dioph_result_new();
        ctx = context_with(options);
        heap_fail_at(nth);
        const dioph_status status = dioph_solve(ctx, result, a, b);
        failed = heap_has_failed();
        heap_fail_at(0);
        CHECK_STATUS(status, failed ? DIOPH_ERR_MEMORY : DIOPH_OK);
        CHECK_OK(dioph_solve(ctx, result, a, b));
        for (dioph_part part = DIOPH_PART_PARTICULAR; part <= DIOPH_PART_DENOMINATOR; part++)
            CHECK(dioph_matrix_equal(dioph_result_part(result, part),
                                     dioph_result_part(expected, part)));
        dioph_context_free(ctx);
        dioph_result_free(result);
        CHECK(heap_blocks() == blocks);
    }
    CHECK(nth > 20);
    dioph_result_free(expected);
    dioph_matrix_free(a);
    dioph_matrix_free(b);
}

int main(void)
{
    static const shape shapes[] = {{24, 50, 7, 40, true},    /* a lifted kernel */
                                   {48, 48, 3, 3, false},    /* lifting to fractions */
                                   {10, 12, 9, 9000, true},  /* the adjugate */
                                   {12, 13, 70, 3500, true}, /* b lifted apart, and halved */
                                   {12, 12, 400, 100, true}, /* a short solution */
                                   {3, 4, 900, 900, false}}; /* integers */
    heap_watch_gmp();
    for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++)
        check_shape(shapes[k]);
    return 0;
}
