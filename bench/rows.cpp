#include "rows.hpp"

#include <algorithm>
#include <cstdio>
#include <thread>

namespace
{

using Names = std::vector<std::string>;

Names operator+(Names names, const Names &more)
{
    names.insert(names.end(), more.begin(), more.end());
    return names;
}

// The likely winner comes first, since its time cuts the others short. PARI's matkerint is left
// out: it was slower than the way through the Hermite form at every size tried.
Names peers_for(Job job)
{
    switch (job) {
    case Job::Solve:
        return {"flint", "iml", "pyflint", "pari-hnf", "ntl"};
    case Job::Reduce:
        return {"flint", "iml", "pari-hnf", "pyflint", "ntl", "flint-hnf"};
    case Job::Unique:
        return {"flint", "pyflint", "iml", "pari", "ntl"};
    case Job::Hermite:
        return {"flint", "pyflint", "pari"};
    case Job::Smith:
        return {"flint-hnf", "pyflint", "pari", "flint"};
    }
    return {};
}

Shape dense(size_t m, size_t n, const mpz_class &bound = 100)
{
    Shape shape;
    shape.m = m;
    shape.n = n;
    shape.low = -bound;
    shape.high = bound;
    return shape;
}

mpz_class all_ones(size_t bits)
{
    return (mpz_class(1) << bits) - 1;
}

// Thousands of small systems, too many for a branch predictor to learn, or a few large ones.
size_t system_count(Job job, const Shape &shape)
{
    size_t words =
        mpz_size(shape.high.get_mpz_t()) + mpz_size(shape.solution_bound.get_mpz_t()) / 8;
    size_t size = std::max(shape.m, shape.n / 8) * shape.n * words * (1 + shape.m / 64);
    return std::clamp<size_t>((is_normal_form(job) ? 1 << 16 : 1 << 18) / size, 1, 4096);
}

Row make_row(const std::string &section, Job job, const Shape &shape,
             const std::string &suffix = "")
{
    Row row;
    row.section = section;
    row.name = std::to_string(shape.m) + "x" + std::to_string(shape.n) + suffix;
    row.job = job;
    row.shape = shape;
    row.contenders = Names{"dioph"} + peers_for(job);
    row.systems = system_count(job, shape);
    return row;
}

void add_any_basis(std::vector<Row> &rows)
{
    auto add = [&](const Shape &shape, double bar, const std::string &suffix = "") {
        Row row = make_row("any", shape.m == shape.n ? Job::Unique : Job::Solve, shape, suffix);
        row.contenders = row.contenders + Names{"avx2", "portable"};
        if (shape.m <= 16)
            row.contenders =
                row.contenders + Names{"batch", "batch+avx2", "mgra", "batch+mgra", "mgra+gmp"};
        if (shape.m >= 200 && shape.m < shape.n)
            std::swap(row.contenders[1], row.contenders[2]); // IML leads on thin kernels
        row.bar = bar;
        rows.push_back(row);
    };
    add(dense(1, 20, 100000000), 4, "-1e8");
    add(dense(4, 8), 6);
    add(dense(8, 16), 9);
    add(dense(7, 60), 7);
    add(dense(16, 32), 10);
    add(dense(16, 32, 1000000000), 2, "-1e9");
    add(dense(32, 64), 4);
    add(dense(70, 85), 12);
    add(dense(64, 128), 6);
    add(dense(128, 256), 10);
    add(dense(200, 210), 10);
    add(dense(200, 200), 1.5);
}

void add_reduced(std::vector<Row> &rows)
{
    auto add = [&](size_t m, size_t n, double bar) {
        Row row = make_row("reduce", Job::Reduce, dense(m, n));
        if (n - m < m / 2)
            std::swap(row.contenders[1], row.contenders[2]); // IML leads on thin kernels
        row.contenders = row.contenders + Names{"avx2", "portable", "modular"};
        row.bar = bar;
        row.cap = m < 128 ? 10 : 20;
        rows.push_back(row);
    };
    add(7, 60, 6);
    add(16, 32, 8);
    add(32, 64, 15);
    add(70, 85, 7);
    add(64, 128, 30);
    add(200, 210, 2);
    add(128, 256, 30);
}

void add_normal_forms(std::vector<Row> &rows)
{
    for (Job job : {Job::Hermite, Job::Smith})
        for (size_t n : {6, 50, 100, 200}) {
            Row row = make_row(job == Job::Smith ? "snf" : "hnf", job, dense(n, n));
            row.yardstick = row.contenders[1];
            row.bar = job == Job::Smith ? 1 : n == 6 ? 5 : 3;
            rows.push_back(row);
        }
}

void add_threads(std::vector<Row> &rows)
{
    auto add = [&](Job job, const Shape &shape, double bar, const std::string &suffix) {
        Row row = make_row("threads", job, shape, suffix);
        std::string way = suffix == "-batch" ? "batch" : suffix == "-mgra" ? "mgra" : "dioph";
        row.yardstick = way + "+t2";
        row.contenders = {way, row.yardstick};
        for (unsigned count = 4; count <= std::thread::hardware_concurrency(); count *= 2)
            row.contenders.push_back(way + "+t" + std::to_string(count));
        row.contenders.push_back(way + "+twins");
        row.comparison = Comparison::Threads;
        row.bar = bar;
        row.seconds = 0.1;
        row.rounds = 40;
        rows.push_back(row);
    };
    add(Job::Solve, dense(4, 8), 0, "-batch");
    add(Job::Solve, dense(16, 32), 1.8, "-batch");
    add(Job::Solve, dense(20, 1000), 1.4, "");
    add(Job::Solve, dense(20, 1000), 1.4, "-mgra");
    add(Job::Solve, dense(128, 256), 1.6, "");
    add(Job::Reduce, dense(128, 256), 0, "-reduce");
}

void add_python(std::vector<Row> &rows)
{
    for (size_t m : {4, 16}) {
        Row row = make_row("python", Job::Solve, dense(m, 2 * m));
        row.contenders = {"python-batch", "batch", "python", "pyflint"};
        row.comparison = Comparison::Engines;
        row.yardstick = "batch";
        row.bar = m == 16 ? 1.5 : 0;
        rows.push_back(row);
    }
}

void add_odd_shapes(std::vector<Row> &rows)
{
    auto add = [&](const Shape &shape, const std::string &suffix, Job job = Job::Solve) {
        Row row = make_row("odd", job, shape, suffix);
        if (job == Job::Unique && shape.m > shape.n)
            row.contenders = {"dioph", "flint", "iml-kernel", "pari"};
        if (shape.random_b)
            row.contenders[0] = "rational";
        row.systems = (row.systems + 3) / 4;
        row.bar = 1;
        row.cap = 2;
        row.seconds = 0.02;
        rows.push_back(row);
    };
    auto with = [](Shape shape, auto member, const auto &value) {
        shape.*member = value;
        return shape;
    };
    add(dense(1, 1000), "-wide");
    add(dense(5, 500), "-wide");
    add(dense(200, 10), "-tall", Job::Unique);
    add(dense(2000, 50), "-tall", Job::Unique);
    add(with(dense(100, 100), &Shape::rank, 5), "-rank5");
    add(with(dense(100, 150), &Shape::rank, 40), "-rank40");
    add(dense(1, 3, all_ones(10000)), "-10000b");
    add(dense(4, 8, all_ones(1000)), "-1000b");
    add(dense(4, 8, all_ones(1000)), "-1000b-reduce", Job::Reduce);
    add(dense(16, 32, all_ones(1000)), "-1000b");
    add(dense(20, 20, all_ones(1000)), "-1000b", Job::Unique);
    add(with(dense(16, 32, 1), &Shape::low, 0), "-binary");
    add(with(dense(100, 200, 1), &Shape::low, 0), "-binary");
    add(with(dense(40, 80, 1), &Shape::low, 0), "-binary-reduce", Job::Reduce);
    add(with(dense(16, 32), &Shape::solution_bound, all_ones(10000)), "-hugeb");
    add(with(dense(50, 50), &Shape::solution_bound, all_ones(10000)), "-hugeb", Job::Unique);
    add(with(dense(8, 16), &Shape::one_entry_bits, 10000), "-onehuge");
    add(with(dense(16, 32), &Shape::one_entry_bits, 10000), "-onehuge");
    add(with(dense(40, 80), &Shape::column_scales, 30), "-scaled");
    add(with(dense(4, 4, all_ones(1000)), &Shape::random_b, true), "-1000b-rational", Job::Unique);
    add(with(dense(4, 4), &Shape::random_b, true), "-rational", Job::Unique);
    add(with(dense(20, 20), &Shape::random_b, true), "-rational", Job::Unique);
    add(with(dense(200, 200), &Shape::random_b, true), "-rational", Job::Unique);
    add(dense(1, 2), "-reduce", Job::Reduce);
    add(dense(1, 300), "-reduce", Job::Reduce);
    add(dense(2, 4), "-reduce", Job::Reduce);
    add(dense(4, 8), "-reduce", Job::Reduce);
}

Row sweep_row(size_t m, size_t n, size_t bits, bool sparse)
{
    Shape shape = dense(m, n, all_ones(bits));
    shape.nonzeros_per_row = sparse ? 4 : 0;
    std::string suffix = "-" + std::to_string(bits) + (sparse ? "b-sparse" : "b-dense");
    Row row = make_row("sweep", Job::Solve, shape, suffix);
    row.contenders = {"dioph", "modular", "mgra", "lattice", "sparse"};
    row.comparison = Comparison::Engines;
    row.bar = 1.3;
    row.systems = (row.systems + 15) / 16;
    row.cap = 2;
    row.seconds = 0.005;
    row.rounds = 12;
    return row;
}

void add_sweep(std::vector<Row> &rows)
{
    constexpr size_t most_answer_bits = (size_t)1 << 26;
    for (bool sparse : {false, true})
        for (size_t bits : {1, 7, 30, 200})
            for (size_t m : {1, 4, 12, 24, 64, 200})
                for (size_t extra : {0, 10, 100, 500})
                    if (!(sparse && m + extra <= 4) && m * m * bits * extra <= most_answer_bits)
                        rows.push_back(sweep_row(m, m + extra, bits, sparse));
}

void add_series(std::vector<Row> &rows, const std::string &section, Job job, const Shape &shape,
                const Names &contenders, double cap)
{
    Row row = make_row(section, job, shape);
    row.contenders = contenders;
    row.comparison = Comparison::Series;
    row.systems = (row.systems + 3) / 4;
    row.cap = cap;
    row.seconds = 0.01;
    row.rounds = 10;
    rows.push_back(row);
}

void add_plots(std::vector<Row> &rows)
{
    for (Job job : {Job::Solve, Job::Reduce})
        for (size_t m : {2, 4, 8, 16, 24, 32, 48, 64, 96, 128})
            add_series(rows, job == Job::Solve ? "size-any" : "size-reduce", job, dense(m, 2 * m),
                       Names{"dioph"} + peers_for(job), 1);
    for (size_t m : {1, 4, 8, 12, 16, 20, 24, 28, 32, 40, 48, 56, 64}) {
        add_series(rows, "bits", Job::Solve, dense(m, 128), {"mgra", "modular", "lattice"}, 5);
        rows.back().systems = 1;
    }
}

void add_growth(std::vector<Row> &rows)
{
    for (size_t m : {64, 128, 256, 512})
        add_series(rows, "growth-any", Job::Solve, dense(m, 2 * m), {"dioph"}, 60);
    for (size_t n : {125, 250, 500, 1000})
        add_series(rows, "growth-unique", Job::Unique, dense(n, n), {"dioph"}, 60);
    for (size_t m : {50, 100, 150, 200})
        add_series(rows, "growth-reduce", Job::Reduce, dense(m, 2 * m), {"dioph"}, 60);
}

} // namespace

std::vector<Row> all_rows()
{
    std::vector<Row> rows;
    for (auto add : {add_any_basis, add_reduced, add_normal_forms, add_threads, add_python,
                     add_odd_shapes, add_sweep, add_plots, add_growth})
        add(rows);
    return rows;
}

std::optional<Row> custom_row(const std::string &path)
{
    char section[8] = "";
    size_t m = 0;
    size_t n = 0;
    size_t bits = 0;
    if (std::sscanf(path.c_str(), "%7[a-z]/%4zux%4zu-%6zub", section, &m, &n, &bits) < 3 || !m ||
        !n)
        return std::nullopt;
    Shape shape = bits ? dense(m, n, all_ones(bits)) : dense(m, n);
    std::string suffix = bits ? "-" + std::to_string(bits) + "b" : "";
    std::string name = section;
    if (name == "any")
        return make_row(name, m == n ? Job::Unique : Job::Solve, shape, suffix);
    if (name == "reduce")
        return make_row(name, Job::Reduce, shape, suffix);
    if (m == n && (name == "hnf" || name == "snf"))
        return make_row(name, name == "hnf" ? Job::Hermite : Job::Smith, shape, suffix);
    if (name == "sweep")
        return sweep_row(m, n, bits ? bits : 7, path.find("sparse") != std::string::npos);
    return std::nullopt;
}
