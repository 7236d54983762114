#include "tests/modular/suite.h"

contexts contexts_new(uint32_t flags)
{
    contexts all = {0};
    dioph_options options = {.method = DIOPH_METHOD_MODULAR, .flags = flags};
    for (options.isa = DIOPH_ISA_PORTABLE; options.isa <= DIOPH_ISA_AVX512; options.isa++)
        if (dioph_isa_supported(options.isa))
            all.list[all.count++] = context_with(options);
    options.isa = DIOPH_ISA_AUTO;
    options.min_width = DIOPH_WIDTH_GMP;
    all.list[all.count++] = context_with(options);
    options.min_width = DIOPH_WIDTH_64;
    options.threads = 3;
    all.list[all.count++] = context_with(options);
    return all;
}

void contexts_free(const contexts *all)
{
    for (size_t k = 0; k < all->count; k++)
        dioph_context_free(all->list[k]);
}

void check_same_answer(const dioph_result *first, const dioph_result *other)
{
    for (dioph_part part = DIOPH_PART_PARTICULAR; part <= DIOPH_PART_DENOMINATOR; part++) {
        const dioph_matrix *x = dioph_result_part(first, part), *y = dioph_result_part(other, part);
        CHECK(x && y ? dioph_matrix_equal(x, y) : x == y);
    }
}

int main(void)
{
    test_kernels();
    test_digits();
    test_lifted();
    test_matrices();
    test_systems();
    flint_cleanup();
    return 0;
}
