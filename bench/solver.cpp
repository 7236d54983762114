#include "solver.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>

namespace
{

using Maker = std::unique_ptr<Solver> (*)(const std::string &, Job);

std::string library_of(const std::string &name)
{
    return name.substr(0, name.find('-'));
}

Maker peer_maker(const std::string &name)
{
    static const std::map<std::string, Maker> makers = {{"flint", make_flint},
                                                        {"iml", make_iml},
                                                        {"ntl", make_ntl},
                                                        {"pari", make_pari},
                                                        {"pyflint", make_python_flint}};
    auto found = makers.find(library_of(name));
    return found == makers.end() ? nullptr : found->second;
}

} // namespace

double seconds_now()
{
    auto now = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(now).count();
}

double LoopSolver::run(size_t first, size_t count)
{
    double start = seconds_now();
    for (size_t i = first; i < first + count; i++)
        solve(i);
    return seconds_now() - start;
}

bool is_peer(const std::string &name)
{
    return peer_maker(name) != nullptr;
}

Job job_of(const std::string &name, Job row_job)
{
    return row_job == Job::Smith && name == "flint-hnf" ? Job::Hermite : row_job;
}

std::unique_ptr<Solver> make_solver(const std::string &name, Job job)
{
    Maker maker = library_of(name) == "python" ? make_python_dioph : peer_maker(name);
    if (!maker)
        return make_dioph(name, job);
    size_t dash = name.find('-');
    return maker(dash == std::string::npos ? "" : name.substr(dash + 1), job_of(name, job));
}

Matrix weighted_embedding(const Matrix &input)
{
    // The kernel's determinant is at most the product of the rows' lengths, shared among its
    // vectors but the planted one. The margin covers LLL's usual shortfall; a proved weight would
    // only slow the peers.
    double row_bits = (double)max_bits(input) + std::log2(input.cols) / 2;
    size_t dimension = input.cols > input.rows + 1 ? input.cols - input.rows - 1 : 1;
    auto weight_bits = (size_t)(row_bits * (double)input.rows / (double)dimension);
    weight_bits += input.cols / 16 + 8;
    Matrix embedding(input.cols, input.cols + input.rows);
    for (size_t j = 0; j < input.cols; j++) {
        embedding(j, j) = 1;
        for (size_t i = 0; i < input.rows; i++)
            embedding(j, input.cols + i) = input(i, j) << weight_bits;
    }
    return embedding;
}

Matrix kernel_of_embedding(const Matrix &reduced)
{
    Matrix kernel(0, reduced.rows);
    for (size_t i = 0; i < reduced.rows; i++) {
        const mpz_class *row = &reduced(i, 0);
        if (std::all_of(row + kernel.cols, row + reduced.cols, [](auto &x) { return x == 0; })) {
            kernel.entries.insert(kernel.entries.end(), row, row + kernel.cols);
            kernel.rows++;
        }
    }
    return kernel;
}

Matrix primitive(Matrix vector)
{
    mpz_class content;
    for (const mpz_class &entry : vector.entries)
        content = gcd(content, entry);
    if (content != 0)
        for (mpz_class &entry : vector.entries)
            entry /= content;
    return vector;
}
