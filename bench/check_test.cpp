// The benchmark's checker accepts right answers and names the fault in wrong ones.
#include "check.hpp"

#include <cstdio>
#include <string>

namespace
{

Matrix matrix(size_t rows, size_t cols, const std::vector<long> &entries)
{
    Matrix out(rows, cols);
    out.entries.assign(entries.begin(), entries.end());
    return out;
}

bool expect(const std::string &expected, Job job, const Matrix &input, const Matrix &answer)
{
    const char *fault = answer_fault(job, input, make_reference(job, input), answer, 0.99);
    if (expected == (fault ? fault : "right"))
        return true;
    std::fprintf(stderr, "expected \"%s\", got \"%s\"\n", expected.c_str(),
                 fault ? fault : "right");
    return false;
}

} // namespace

int main()
{
    // The minors of this input have gcd 2, which must not hide a sublattice of index 2.
    Matrix plane = matrix(2, 3, {2, 4, -6, 4, 8, -12});
    Matrix line = matrix(1, 2, {3, -6});
    Matrix square = matrix(2, 2, {4, 6, 2, 9});
    bool ok = expect("right", Job::Reduce, plane, matrix(2, 3, {1, 1, 1, -2, 1, 0}));
    ok &= expect("right", Job::Solve, plane, matrix(2, 3, {1, 1, 1, 3, 6, 5}));
    ok &= expect("not reduced", Job::Reduce, plane, matrix(2, 3, {1, 1, 1, 3, 6, 5}));
    ok &= expect("not reduced", Job::Reduce, matrix(1, 4, {0, 1, -9, 0}),
                 matrix(3, 4, {0, 9, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1}));
    ok &= expect("not the whole kernel", Job::Solve, plane, matrix(2, 3, {1, 1, 1, -4, 2, 0}));
    ok &= expect("not the whole kernel", Job::Solve, plane, matrix(2, 3, {1, 1, 1, 1, 1, 1}));
    ok &= expect("not a solution", Job::Solve, plane, matrix(2, 3, {1, 1, 1, -2, 1, 1}));
    ok &= expect("wrong number of vectors", Job::Solve, plane, matrix(1, 3, {1, 1, 1}));
    ok &= expect("right", Job::Unique, line, matrix(1, 2, {2, 1}));
    ok &= expect("not the whole kernel", Job::Unique, line, matrix(1, 2, {4, 2}));
    ok &= expect("right", Job::Hermite, square, matrix(2, 2, {2, 9, 0, 12}));
    ok &= expect("not the Hermite form", Job::Hermite, square, matrix(2, 2, {2, -3, 0, 12}));
    ok &= expect("right", Job::Smith, square, matrix(1, 2, {1, 24}));
    ok &= expect("not the Smith form", Job::Smith, square, matrix(1, 2, {2, 12}));
    return ok ? 0 : 1;
}
