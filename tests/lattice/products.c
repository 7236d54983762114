/* The exact products that doubles carry out, at the edges of their bounds, in every kernel set. */
#include "solver/lattice/combine.h"
#include "solver/lattice/steer.h"
#include "solver/lattice/tidy.h"
#include "tests/lattice/suite.h"

enum { COUNT = 5, LENGTH = 11 };

static dioph_span span_of(dioph_matrix *matrix)
{
    return (dioph_span){&matrix->store, 0, matrix->store.count, matrix->store.length};
}

/* A frame that pictures these vectors. */
static dioph_frame *factored(dioph_context *ctx, dioph_matrix *vectors)
{
    dioph_frame *frame = dioph_frame_of(ctx);
    const dioph_scaling scaling = {.common = dioph_common_shift(dioph_store_bits(&vectors->store))};
    CHECK_OK(dioph_frame_load(ctx, frame, span_of(vectors), scaling, (dioph_span){0}, scaling));
    CHECK_OK(dioph_frame_factor(ctx, frame, DIOPH_FLOOR_SHARED));
    return frame;
}

static void test_combination(dioph_context *ctx, size_t factor_bits, size_t entry_bits)
{
    describe("factors of %zu bits on entries of %zu", factor_bits, entry_bits);
    uint64_t state = factor_bits * 1000 + entry_bits;
    dioph_matrix *factors = random_matrix(&state, COUNT, COUNT, factor_bits),
                 *vectors = random_matrix(&state, COUNT, LENGTH, entry_bits),
                 *expected = matrix_product(factors, vectors);
    dioph_frame *frame = factored(ctx, vectors);
    for (size_t i = 0; i < COUNT; i++)
        for (size_t j = 0; j < COUNT; j++)
            dioph_grid_row(frame->transform, i)[j] =
                (double)dioph_store_word(&factors->store, i, j);
    frame->reach = DIOPH_LANES;
    CHECK_OK(dioph_apply_transform(ctx, frame, span_of(vectors), (dioph_span){0}, LENGTH));
    CHECK(dioph_store_equal(&vectors->store, &expected->store));
    dioph_matrix_free(factors);
    dioph_matrix_free(vectors);
    dioph_matrix_free(expected);
}

/* Steps with long terms that cancel are exact; steps past the range of doubles are refused. */
static void test_overflow(dioph_context *ctx)
{
    describe("overflow of the transform");
    uint64_t state = 1;
    dioph_matrix *vectors = random_matrix(&state, DIOPH_BLOCK, DIOPH_BLOCK, 7);
    dioph_frame *frame = factored(ctx, vectors);
    const double q = 0x1p31 + 1;
    _Alignas(DIOPH_ALIGN) double room[DIOPH_LANES * DIOPH_LANES] = {q + 1, -q, [8] = 1, 1};
    double *first = dioph_grid_row(frame->transform, 0),
           *second = dioph_grid_row(frame->transform, 1);
    first[0] = q - 1;
    second[0] = q;
    dioph_carry_steps(frame, (dioph_grid){room, DIOPH_LANES}, 0, DIOPH_LANES);
    CHECK(!frame->overflowed && first[0] == -1 && first[1] == -q);
    dioph_carry_steps(frame, (dioph_grid){room, DIOPH_LANES}, 0, DIOPH_LANES);
    CHECK(frame->overflowed && first[0] == -1 && first[1] == -q);

    frame = factored(ctx, vectors);
    dioph_grid_row(frame->mu, 9)[8] = 0x1p54;
    frame->norms[9] = frame->norms[8] / 100;
    CHECK_OK(dioph_steer_lll(ctx, frame, 0.99));
    CHECK(frame->overflowed && frame->reach == 0);
    dioph_matrix_free(vectors);
}

void test_products(void)
{
    static const size_t factor_bits[] = {1, 12, 26, 40, 44, 51},
                        entry_bits[] = {1, 10, 22, 24, 26, 35, 47, 50, 53, 60, 63, 64, 127, 3000};
    for (size_t round = 0; round < 3; round++) {
        dioph_context *ctx = context_with((dioph_options){.isa = isa_for(round)});
        for (size_t i = 0; i < sizeof factor_bits / sizeof *factor_bits; i++)
            for (size_t j = 0; j < sizeof entry_bits / sizeof *entry_bits; j++)
                test_combination(ctx, factor_bits[i], entry_bits[j]);
        test_overflow(ctx);
        dioph_context_free(ctx);
    }
}
