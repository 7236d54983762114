// Solves a system with a 100-bit entry from C++, through mpz_t.
#include <dioph/dioph_gmp.h>

#include <cstdio>
#include <memory>

#include <gmpxx.h>

template <typename T> std::unique_ptr<T, void (*)(T *)> own(T *object, void (*release)(T *))
{
    return {object, release};
}

int main()
{
    const mpz_class entries[] = {mpz_class(1) << 100, 6, 15};
    auto ctx = own(dioph_context_new(), dioph_context_free);
    auto result = own(dioph_result_new(), dioph_result_free);
    auto a = own(dioph_matrix_new(1, 3), dioph_matrix_free);
    auto b = own(dioph_matrix_new(1, 1), dioph_matrix_free);
    dioph_options options = DIOPH_OPTIONS_INIT;
    dioph_context_set_options(ctx.get(), &options);
    for (size_t j = 0; j < 3; j++)
        dioph_matrix_set_mpz(a.get(), 0, j, entries[j].get_mpz_t());
    dioph_matrix_set_i64(b.get(), 0, 0, 1);
    if (dioph_solve(ctx.get(), result.get(), a.get(), b.get()) != DIOPH_OK)
        return 1;

    mpz_class sum, x;
    for (size_t j = 0; j < 3; j++) {
        dioph_matrix_get_mpz(x.get_mpz_t(), dioph_result_part(result.get(), DIOPH_PART_PARTICULAR),
                             0, j);
        sum += entries[j] * x;
    }
    std::printf("a.x = %s, kernel of %zu\n", sum.get_str().c_str(),
                dioph_matrix_rows(dioph_result_part(result.get(), DIOPH_PART_KERNEL)));
}
