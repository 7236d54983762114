// PARI: matkerint, or with the way "hnf" the transform of mathnf; ZM_gauss, ZM_hnf and ZM_snf.
#include "solver.hpp"

#include <algorithm>

#include <pari/pari.h>

namespace
{

GEN to_pari(const mpz_class &number)
{
    long words = mpz_size(number.get_mpz_t());
    if (words == 0)
        return gen_0;
    GEN out = cgetipos(words + 2);
    for (long k = 0; k < words; k++)
        *int_W(out, k) = (long)mpz_getlimbn(number.get_mpz_t(), k);
    setsigne(out, sgn(number));
    return out;
}

mpz_class from_pari(GEN number)
{
    mpz_class out;
    mpz_import(out.get_mpz_t(), lgefint(number) - 2, -1, sizeof(long), 0, 0, int_LSW(number));
    return out * signe(number);
}

// One row for each column.
Matrix from_columns(GEN matrix)
{
    Matrix out(lg(matrix) - 1, lg(matrix) > 1 ? nbrows(matrix) : 0);
    for (size_t i = 0; i < out.rows; i++)
        for (size_t j = 0; j < out.cols; j++)
            out(i, j) = from_pari(gcoeff(matrix, j + 1, i + 1));
    return out;
}

class Pari : public LoopSolver
{
  public:
    Pari(Job row_job, bool transform) : job(row_job), by_transform(transform)
    {
        pari_init_opts((size_t)1 << 30, 0, INIT_DFTm | INIT_noIMTm | INIT_noINTGMPm);
        pari_mt_nbthreads = 1;
        top = avma;
    }

    void add(const Matrix &input) override
    {
        set_avma(top);
        GEN matrix = zeromatcopy(input.rows, input.cols);
        // PARI's Hermite form is the row form transposed, with both orders reversed.
        for (size_t i = 0; i < input.rows; i++)
            for (size_t j = 0; j < input.cols; j++)
                gcoeff(matrix, i + 1, j + 1) =
                    to_pari(job == Job::Hermite ? input(input.rows - 1 - j, input.cols - 1 - i)
                                                : input(i, j));
        inputs.push_back(matrix);
        top = avma;
    }

    Matrix answer(size_t) override
    {
        if (job == Job::Unique)
            output = mkmat(Q_primpart(shallowconcat(output, gen_m1)));
        if (job == Job::Smith)
            output = mkmat(shallowtrans(output));
        Matrix out = from_columns(output);
        if (is_normal_form(job))
            std::reverse(out.entries.begin(), out.entries.end());
        return out;
    }

  private:
    GEN kernel_by_transform(GEN matrix) const
    {
        GEN transform = nullptr;
        GEN form = ZM_hnfall(matrix, &transform, 1);
        GEN kernel = vecslice(transform, 1, lg(transform) - lg(form));
        return job == Job::Reduce ? ZM_lll(kernel, 0.99, LLL_INPLACE) : kernel;
    }

    void solve(size_t index) override
    {
        set_avma(top);
        GEN matrix = inputs[index];
        long last = lg(matrix) - 1;
        if (job == Job::Hermite)
            output = ZM_hnf(matrix);
        else if (job == Job::Smith)
            output = ZM_snf(matrix);
        else if (job == Job::Unique)
            output = ZM_gauss(vecslice(matrix, 1, last - 1), gel(matrix, last));
        else
            output = by_transform ? kernel_by_transform(matrix) : matkerint0(matrix, 0);
    }

    Job job;
    bool by_transform;
    pari_sp top = 0;
    std::vector<GEN> inputs;
    GEN output = nullptr;
};

} // namespace

std::unique_ptr<Solver> make_pari(const std::string &way, Job job)
{
    return std::make_unique<Pari>(job, way == "hnf");
}
