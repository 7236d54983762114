// IML: kernelLong or kernelMP, and its nonsingular solver for square systems.
#include "solver.hpp"

#include <algorithm>
#include <cstdlib>

#include <iml.h>

namespace
{

// mpz_class holds an mpz_t and nothing else.
mpz_t *as_array(std::vector<mpz_class> &numbers)
{
    return reinterpret_cast<mpz_t *>(numbers.data());
}

// A matrix as IML takes it: in longs where they suffice.
struct Input {
    Matrix numbers;
    std::vector<long> words;

    explicit Input(Matrix matrix) : numbers(std::move(matrix))
    {
        if (max_bits(numbers) < 53)
            for (const mpz_class &entry : numbers.entries)
                words.push_back(entry.get_si());
    }
};

class Kernel : public LoopSolver
{
  public:
    explicit Kernel(Job job) : reduce(job == Job::Reduce)
    {
    }
    ~Kernel() override
    {
        release();
    }

    void add(const Matrix &input) override
    {
        inputs.emplace_back(input);
        n = input.cols;
    }

    Matrix answer(size_t) override
    {
        Matrix out(dimension, n);
        for (size_t i = 0; i < dimension; i++)
            for (size_t j = 0; j < n; j++)
                out(i, j) = mpz_class(basis[j * dimension + i]);
        return out;
    }

    // Its LLL takes no parameter, so only a weak reduction is asked of it.
    double delta() const override
    {
        return 0.5;
    }

  private:
    void release()
    {
        for (size_t i = 0; i < dimension * n; i++)
            mpz_clear(basis[i]);
        std::free(basis);
    }

    void solve(size_t index) override
    {
        release();
        Input &input = inputs[index];
        long m = input.numbers.rows;
        dimension = input.words.empty()
                        ? kernelMP(m, n, as_array(input.numbers.entries), &basis, reduce)
                        : kernelLong(m, n, input.words.data(), &basis, reduce);
    }

    bool reduce;
    std::vector<Input> inputs;
    size_t n = 0;
    size_t dimension = 0;
    mpz_t *basis = nullptr;
};

class Square : public LoopSolver
{
  public:
    void add(const Matrix &input) override
    {
        size_t n = input.rows;
        Matrix a(n, n);
        sides.emplace_back();
        for (size_t i = 0; i < n; i++) {
            std::copy_n(&input(i, 0), n, &a(i, 0));
            sides.back().emplace_back(-input(i, n));
        }
        inputs.emplace_back(std::move(a));
        output = Matrix(1, n + 1);
    }

    Matrix answer(size_t) override
    {
        return primitive(output);
    }

  private:
    void solve(size_t index) override
    {
        Input &a = inputs[index];
        long n = a.numbers.rows;
        mpz_t *b = as_array(sides[index]);
        mpz_t *x = as_array(output.entries);
        if (a.words.empty())
            nonsingSolvLlhsMM(RightSolu, n, 1, as_array(a.numbers.entries), b, x, x[n]);
        else
            nonsingSolvMM(RightSolu, n, 1, a.words.data(), b, x, x[n]);
    }

    std::vector<Input> inputs;
    std::vector<std::vector<mpz_class>> sides;
    Matrix output;
};

} // namespace

std::unique_ptr<Solver> make_iml(const std::string &way, Job job)
{
    if (is_normal_form(job))
        return nullptr;
    if (way.empty() && job == Job::Unique)
        return std::make_unique<Square>();
    return std::make_unique<Kernel>(job);
}
