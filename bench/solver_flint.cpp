// FLINT. It has no integer kernel as such: one comes from a Hermite transform, or from LLL.
#include "flint_matrix.hpp"
#include "solver.hpp"

#include <flint/fmpz_lll.h>

namespace
{

void reduce(FlintMatrix &basis)
{
    fmpz_lll_t parameters;
    fmpz_lll_context_init(parameters, 0.99, 0.51, Z_BASIS, APPROX);
    fmpz_lll(basis, nullptr, parameters);
}

class FlintSolver : public LoopSolver
{
  protected:
    std::vector<FlintMatrix> inputs;
    FlintMatrix output{0, 0};
};

// The rows of U beside the zero rows of H = U M^T.
class ByTransform : public FlintSolver
{
  public:
    explicit ByTransform(Job job) : reduced(job == Job::Reduce)
    {
    }

    void add(const Matrix &input) override
    {
        inputs.push_back(FlintMatrix(input).transposed());
        form = FlintMatrix(input.cols, input.rows);
        transform = FlintMatrix(input.cols, input.cols);
    }

    Matrix answer(size_t) override
    {
        return reduced ? output.plain() : kernel().plain();
    }

  private:
    FlintMatrix kernel() const
    {
        slong rank = form.rows();
        while (rank > 0 && fmpz_mat_is_zero_row(form, rank - 1))
            rank--;
        return transform.block(rank, 0, form.rows() - rank, transform.cols());
    }

    void solve(size_t index) override
    {
        fmpz_mat_hnf_transform(form, transform, inputs[index]);
        if (reduced) {
            output = kernel();
            reduce(output);
        }
    }

    bool reduced;
    FlintMatrix form{0, 0}, transform{0, 0};
};

class ByEmbedding : public FlintSolver
{
  public:
    void add(const Matrix &input) override
    {
        inputs.emplace_back(weighted_embedding(input));
        output = FlintMatrix(inputs[0].rows(), inputs[0].cols());
    }

    Matrix answer(size_t) override
    {
        return kernel_of_embedding(output.plain());
    }

  private:
    void solve(size_t index) override
    {
        fmpz_mat_set(output, inputs[index]);
        reduce(output);
    }
};

// For a matrix of full column rank, tall or square.
class Unique : public FlintSolver
{
  public:
    void add(const Matrix &input) override
    {
        FlintMatrix whole(input);
        slong n = whole.cols() - 1;
        inputs.push_back(whole.block(0, 0, whole.rows(), n));
        sides.push_back(whole.block(0, n, whole.rows(), 1));
        fmpz_mat_neg(sides.back(), sides.back());
        output = FlintMatrix(n, 1);
    }

    Matrix answer(size_t) override
    {
        Matrix vector = output.transposed().plain();
        vector.entries.push_back(denominator.plain()(0, 0));
        vector.cols++;
        return primitive(vector);
    }

  private:
    void solve(size_t index) override
    {
        auto call = inputs[index].rows() == output.rows() ? fmpz_mat_solve : fmpz_mat_can_solve;
        call(output, denominator.at(0, 0), inputs[index], sides[index]);
    }

    std::vector<FlintMatrix> sides;
    FlintMatrix denominator{1, 1};
};

class NormalForm : public FlintSolver
{
  public:
    explicit NormalForm(Job job) : smith(job == Job::Smith)
    {
    }

    void add(const Matrix &input) override
    {
        inputs.emplace_back(input);
        output = FlintMatrix(input.rows, input.cols);
    }

    Matrix answer(size_t) override
    {
        return smith ? output.diagonal() : output.plain();
    }

  private:
    void solve(size_t index) override
    {
        (smith ? fmpz_mat_snf : fmpz_mat_hnf)(output, inputs[index]);
    }

    bool smith;
};

} // namespace

std::unique_ptr<Solver> make_flint(const std::string &way, Job job)
{
    if (is_normal_form(job))
        return way == "lll" ? nullptr : std::make_unique<NormalForm>(job);
    if (way == "lll" || (way.empty() && job == Job::Reduce))
        return std::make_unique<ByEmbedding>();
    if (way.empty() && job == Job::Unique)
        return std::make_unique<Unique>();
    return std::make_unique<ByTransform>(job);
}
