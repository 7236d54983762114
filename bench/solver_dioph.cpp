// dioph, through its public API.
#include "solver.hpp"

#include <dioph/dioph_gmp.h>
#include <dioph/forms.h>

#include <future>
#include <sstream>
#include <stdexcept>

namespace
{

using OwnedContext = std::unique_ptr<dioph_context, decltype(&dioph_context_free)>;
using OwnedMatrix = std::unique_ptr<dioph_matrix, decltype(&dioph_matrix_free)>;
using OwnedResult = std::unique_ptr<dioph_result, decltype(&dioph_result_free)>;

void require(const dioph_context *ctx, dioph_status status)
{
    if (status != DIOPH_OK)
        throw std::runtime_error(ctx ? dioph_context_message(ctx) : dioph_status_text(status));
}

OwnedContext make_context(const dioph_options &options)
{
    OwnedContext ctx(dioph_context_new(), dioph_context_free);
    require(ctx.get(), dioph_context_set_options(ctx.get(), &options));
    return ctx;
}

OwnedMatrix columns_of(const Matrix &input, size_t first, size_t count, int sign)
{
    OwnedMatrix out(dioph_matrix_new(input.rows, count), dioph_matrix_free);
    mpz_class entry;
    for (size_t i = 0; i < input.rows; i++)
        for (size_t j = 0; j < count; j++) {
            entry = sign * input(i, first + j);
            require(nullptr, dioph_matrix_set_mpz(out.get(), i, j, entry.get_mpz_t()));
        }
    return out;
}

void copy_rows(Matrix &out, size_t first, const dioph_matrix *part)
{
    for (size_t i = 0; i < dioph_matrix_rows(part); i++)
        for (size_t j = 0; j < dioph_matrix_cols(part); j++)
            require(nullptr, dioph_matrix_get_mpz(out(first + i, j).get_mpz_t(), part, i, j));
}

// The rows (kernel vector, 0) and (particular solution, its denominator).
Matrix homogeneous_answer(const dioph_result *result)
{
    if (!dioph_result_solvable(result))
        return {};
    const dioph_matrix *kernel = dioph_result_part(result, DIOPH_PART_KERNEL);
    const dioph_matrix *particular = dioph_result_part(result, DIOPH_PART_PARTICULAR);
    Matrix out(dioph_matrix_rows(kernel) + 1, dioph_matrix_cols(particular) + 1);
    copy_rows(out, 0, kernel);
    copy_rows(out, out.rows - 1, particular);
    out.entries.back() = 1;
    if (const dioph_matrix *denominator = dioph_result_part(result, DIOPH_PART_DENOMINATOR))
        require(nullptr, dioph_matrix_get_mpz(out.entries.back().get_mpz_t(), denominator, 0, 0));
    return out;
}

class Single : public LoopSolver
{
  public:
    Single(const dioph_options &options, Job row_job) : ctx(make_context(options)), job(row_job)
    {
    }

    void add(const Matrix &input) override
    {
        size_t n = is_normal_form(job) ? input.cols : input.cols - 1;
        a.push_back(columns_of(input, 0, n, 1));
        b.push_back(columns_of(input, n, input.cols - n, -1));
    }

    Matrix answer(size_t) override
    {
        if (!is_normal_form(job))
            return homogeneous_answer(result.get());
        const dioph_matrix *form = dioph_result_part(result.get(), DIOPH_PART_MATRIX);
        Matrix out(dioph_matrix_rows(form), dioph_matrix_cols(form));
        copy_rows(out, 0, form);
        return out;
    }

  private:
    void solve(size_t i) override
    {
        if (job == Job::Hermite)
            require(ctx.get(), dioph_hnf(ctx.get(), result.get(), a[i].get()));
        else if (job == Job::Smith)
            require(ctx.get(), dioph_snf(ctx.get(), result.get(), a[i].get()));
        else
            require(ctx.get(), dioph_solve(ctx.get(), result.get(), a[i].get(), b[i].get()));
    }

    OwnedContext ctx;
    Job job;
    OwnedResult result{dioph_result_new(), dioph_result_free};
    std::vector<OwnedMatrix> a, b;
};

class Batch : public Solver
{
  public:
    explicit Batch(const dioph_options &options) : ctx(make_context(options))
    {
    }

    void add(const Matrix &input) override
    {
        m = input.rows;
        n = input.cols - 1;
        for (size_t i = 0; i < m; i++) {
            for (size_t j = 0; j < n; j++)
                a.push_back(input(i, j).get_si());
            b.push_back(-input(i, n).get_si());
        }
        owners.emplace_back(dioph_result_new(), dioph_result_free);
        results.push_back(owners.back().get());
    }

    double run(size_t first, size_t count) override
    {
        double start = seconds_now();
        require(ctx.get(), dioph_solve_batch_i64(ctx.get(), &results[first], count, m, n,
                                                 &a[first * m * n], &b[first * m]));
        return seconds_now() - start;
    }

    Matrix answer(size_t index) override
    {
        return homogeneous_answer(results[index]);
    }

    bool is_batch() const override
    {
        return true;
    }

  private:
    OwnedContext ctx;
    size_t m = 0;
    size_t n = 0;
    std::vector<int64_t> a, b;
    std::vector<OwnedResult> owners;
    std::vector<dioph_result *> results;
};

// Two solvers that share nothing, each on its own thread and with all the inputs. Their joint rate
// is the most that this machine gives two threads on this work.
class Twins : public Solver
{
  public:
    Twins(std::unique_ptr<Solver> one, std::unique_ptr<Solver> two)
        : own(std::move(one)), other(std::move(two))
    {
    }

    void add(const Matrix &input) override
    {
        own->add(input);
        other->add(input);
    }

    double run(size_t first, size_t count) override
    {
        auto beside = std::async(std::launch::async, [&] { return other->run(first, count); });
        double own_seconds = own->run(first, count);
        return 1 / (1 / own_seconds + 1 / beside.get());
    }

    Matrix answer(size_t index) override
    {
        return own->answer(index);
    }

    bool is_batch() const override
    {
        return own->is_batch();
    }

  private:
    std::unique_ptr<Solver> own, other;
};

template <typename Enum>
bool match(Enum &out, const char *(*name_of)(Enum), const std::string &word)
{
    for (int value = 0; const char *name = name_of(static_cast<Enum>(value)); value++)
        if (word == name) {
            out = static_cast<Enum>(value);
            return true;
        }
    return false;
}

} // namespace

std::unique_ptr<Solver> make_dioph(const std::string &settings, Job job)
{
    dioph_options options = DIOPH_OPTIONS_INIT;
    options.flags = job == Job::Reduce ? DIOPH_REDUCE : 0;
    bool batch = false;
    bool twins = false;
    std::istringstream words(settings);
    for (std::string word; std::getline(words, word, '+');) {
        if (word == "batch")
            batch = true;
        else if (word == "rational")
            options.flags |= DIOPH_RATIONAL;
        else if (word == "twins")
            twins = true;
        else if (word.size() > 1 && word[0] == 't' && std::isdigit(word[1]))
            options.threads = std::stoul(word.substr(1));
        else if (word != "dioph" && !match(options.method, dioph_method_name, word) &&
                 !match(options.isa, dioph_isa_name, word) &&
                 !match(options.min_width, dioph_width_name, word))
            throw std::runtime_error("unknown contender or setting: " + word);
    }
    if (!dioph_isa_supported(options.isa) || (batch && is_normal_form(job)))
        return nullptr;
    auto make = [&]() -> std::unique_ptr<Solver> {
        if (batch)
            return std::make_unique<Batch>(options);
        return std::make_unique<Single>(options, job);
    };
    return twins ? std::make_unique<Twins>(make(), make()) : make();
}
