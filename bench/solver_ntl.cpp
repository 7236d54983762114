// NTL: image() for any basis, floating-point LLL for a reduced one, solve1 for square systems.
#include "solver.hpp"

#include <NTL/LLL.h>

namespace
{

NTL::mat_ZZ to_ntl(const Matrix &matrix)
{
    NTL::mat_ZZ out(NTL::INIT_SIZE, matrix.rows, matrix.cols);
    std::vector<unsigned char> bytes(max_bits(matrix) / 8 + 1);
    for (size_t i = 0; i < matrix.rows; i++)
        for (size_t j = 0; j < matrix.cols; j++) {
            size_t count = 0;
            mpz_export(bytes.data(), &count, -1, 1, 0, 0, matrix(i, j).get_mpz_t());
            out[i][j] = NTL::ZZFromBytes(bytes.data(), count) * sgn(matrix(i, j));
        }
    return out;
}

mpz_class from_ntl(const NTL::ZZ &number)
{
    std::vector<unsigned char> bytes(NTL::NumBytes(number));
    NTL::BytesFromZZ(bytes.data(), number, bytes.size());
    mpz_class out;
    mpz_import(out.get_mpz_t(), bytes.size(), -1, 1, 0, 0, bytes.data());
    return out * NTL::sign(number);
}

Matrix first_rows(const NTL::mat_ZZ &matrix, size_t count)
{
    Matrix out(count, matrix.NumCols());
    for (size_t i = 0; i < out.rows; i++)
        for (size_t j = 0; j < out.cols; j++)
            out(i, j) = from_ntl(matrix[i][j]);
    return out;
}

class NtlSolver : public LoopSolver
{
  protected:
    std::vector<NTL::mat_ZZ> inputs;
    NTL::mat_ZZ work;
    NTL::ZZ scalar;
};

class Image : public NtlSolver
{
  public:
    void add(const Matrix &input) override
    {
        inputs.push_back(NTL::transpose(to_ntl(input)));
    }

    Matrix answer(size_t) override
    {
        return first_rows(transform, transform.NumRows() - rank);
    }

  private:
    void solve(size_t index) override
    {
        work = inputs[index];
        rank = NTL::image(scalar, work, transform);
    }

    NTL::mat_ZZ transform;
    long rank = 0;
};

class ByEmbedding : public NtlSolver
{
  public:
    void add(const Matrix &input) override
    {
        Matrix embedding = weighted_embedding(input);
        fits_double = fits_double && max_bits(embedding) < 480;
        inputs.push_back(to_ntl(embedding));
    }

    Matrix answer(size_t) override
    {
        return kernel_of_embedding(first_rows(work, work.NumRows()));
    }

  private:
    void solve(size_t index) override
    {
        work = inputs[index];
        if (fits_double)
            NTL::LLL_FP(work, 0.99);
        else
            NTL::LLL_XD(work, 0.99);
    }

    bool fits_double = true;
};

class Square : public NtlSolver
{
  public:
    void add(const Matrix &input) override
    {
        NTL::mat_ZZ columns = NTL::transpose(to_ntl(input));
        sides.push_back(-columns[input.rows]);
        columns.SetDims(input.rows, input.rows);
        inputs.push_back(columns);
    }

    Matrix answer(size_t) override
    {
        Matrix out(1, x.length() + 1);
        for (long j = 0; j < x.length(); j++)
            out(0, j) = from_ntl(x[j]);
        out.entries.back() = from_ntl(scalar);
        return primitive(out);
    }

  private:
    void solve(size_t index) override
    {
        NTL::solve1(scalar, x, inputs[index], sides[index]);
    }

    std::vector<NTL::vec_ZZ> sides;
    NTL::vec_ZZ x;
};

} // namespace

std::unique_ptr<Solver> make_ntl(const std::string &way, Job job)
{
    if (is_normal_form(job))
        return nullptr;
    if (way == "lll" || job == Job::Reduce)
        return std::make_unique<ByEmbedding>();
    if (job == Job::Unique)
        return std::make_unique<Square>();
    return std::make_unique<Image>();
}
