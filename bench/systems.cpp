#include "systems.hpp"

#include <algorithm>
#include <cstdint>

namespace
{

// SplitMix64.
class Random
{
  public:
    explicit Random(uint64_t seed) : state(seed)
    {
    }

    uint64_t word()
    {
        uint64_t z = state += 0x9e3779b97f4a7c15;
        z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
        z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
        return z ^ (z >> 31);
    }

    mpz_class between(const mpz_class &low, const mpz_class &high)
    {
        if (low.fits_sint_p() && high.fits_sint_p())
            return low.get_si() + (long)(word() % (uint64_t)(high.get_si() - low.get_si() + 1));
        mpz_class span = high - low + 1;
        std::vector<uint64_t> words(mpz_size(span.get_mpz_t()) + 1);
        std::generate(words.begin(), words.end(), [this] { return word(); });
        mpz_class value;
        mpz_import(value.get_mpz_t(), words.size(), 1, sizeof(uint64_t), 0, 0, words.data());
        return low + value % span;
    }

  private:
    uint64_t state;
};

void fill_dense(Matrix &a, const Shape &shape, Random &random)
{
    for (size_t i = 0; i < a.rows; i++)
        for (size_t j = 0; j < shape.n; j++)
            a(i, j) = random.between(shape.low, shape.high);
}

void fill_sparse(Matrix &a, const Shape &shape, Random &random)
{
    for (size_t i = 0; i < a.rows; i++)
        for (size_t k = 0; k < shape.nonzeros_per_row; k++) {
            mpz_class &entry = a(i, random.word() % shape.n);
            while (entry == 0)
                entry = random.between(shape.low, shape.high);
        }
}

void fill_low_rank(Matrix &a, const Shape &shape, Random &random)
{
    Matrix generators(shape.rank, shape.n);
    fill_dense(generators, shape, random);
    for (size_t i = 0; i < a.rows; i++)
        for (size_t k = 0; k < shape.rank; k++) {
            long factor = (long)(random.word() % 3) - 1;
            for (size_t j = 0; j < shape.n; j++)
                a(i, j) += factor * generators(k, j);
        }
}

void distort(Matrix &a, const Shape &shape, Random &random)
{
    if (shape.one_entry_bits)
        a(0, 0) = random.between(0, mpz_class(1) << shape.one_entry_bits);
    for (size_t j = 0; j < shape.n && shape.column_scales; j++) {
        mpz_class scale = random.between(1, shape.column_scales);
        for (size_t i = 0; i < a.rows; i++)
            a(i, j) *= scale;
    }
}

void plant_solution(Matrix &a, const Shape &shape, Random &random)
{
    mpz_class low = -shape.solution_bound;
    for (size_t j = 0; j < shape.n; j++) {
        mpz_class x = random.between(low, shape.solution_bound);
        for (size_t i = 0; i < a.rows; i++)
            mpz_submul(a(i, shape.n).get_mpz_t(), a(i, j).get_mpz_t(), x.get_mpz_t());
    }
}

} // namespace

size_t max_bits(const Matrix &matrix)
{
    size_t bits = 0;
    for (const mpz_class &entry : matrix.entries)
        bits = std::max(bits, mpz_sizeinbase(entry.get_mpz_t(), 2));
    return bits;
}

size_t storage_bytes(const Matrix &matrix)
{
    size_t words = matrix.entries.size();
    for (const mpz_class &entry : matrix.entries)
        if (!entry.fits_slong_p())
            words += mpz_size(entry.get_mpz_t());
    return words * sizeof(mp_limb_t);
}

Matrix make_input(Job job, const Shape &shape, size_t index)
{
    Random seeds((uint64_t)shape.n << 32 | index);
    Random entries(seeds.word());
    Random solution(seeds.word());
    Matrix a(shape.m, is_normal_form(job) ? shape.n : shape.n + 1);
    if (shape.rank)
        fill_low_rank(a, shape, entries);
    else if (shape.nonzeros_per_row)
        fill_sparse(a, shape, entries);
    else
        fill_dense(a, shape, entries);
    distort(a, shape, entries);
    for (size_t i = 0; i < a.rows && shape.random_b; i++)
        a(i, shape.n) = solution.between(shape.low, shape.high);
    if (!is_normal_form(job) && !shape.random_b)
        plant_solution(a, shape, solution);
    return a;
}
