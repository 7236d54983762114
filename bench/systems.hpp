// Seeded inputs, in a form that belongs to no contender.
#pragma once

#include <cstddef>
#include <vector>

#include <gmpxx.h>

struct Matrix {
    size_t rows = 0;
    size_t cols = 0;
    std::vector<mpz_class> entries;

    Matrix() = default;
    Matrix(size_t row_count, size_t col_count)
        : rows(row_count), cols(col_count), entries(row_count * col_count)
    {
    }
    mpz_class &operator()(size_t row, size_t col)
    {
        return entries[row * cols + col];
    }
    const mpz_class &operator()(size_t row, size_t col) const
    {
        return entries[row * cols + col];
    }
};

size_t max_bits(const Matrix &matrix);

// A word for each entry, plus the limbs of those that exceed one.
size_t storage_bytes(const Matrix &matrix);

// What a row of the benchmark asks for, and the matrix that stands for the answer.
enum class Job {
    Solve,   // a basis of the integer kernel of [A | -b], one vector per row
    Reduce,  // the same, LLL-reduced
    Unique,  // the same for a nonsingular A: the primitive vector (x d, d)
    Hermite, // the row Hermite form of A
    Smith    // the invariant factors of A, as one row
};

inline bool is_normal_form(Job job)
{
    return job == Job::Hermite || job == Job::Smith;
}

struct Shape {
    size_t m = 0;
    size_t n = 0;
    mpz_class low = -100; // entries are uniform in [low, high]
    mpz_class high = 100;
    size_t rank = 0;             // if not 0, A is an m x rank matrix of -1, 0, 1 times a random one
    size_t nonzeros_per_row = 0; // if not 0, A is sparse
    mpz_class solution_bound = 10; // b = A x for an x with entries up to this magnitude
    bool random_b = false;         // b is like a column of A instead, so that x is rational
    size_t one_entry_bits = 0;     // if not 0, the first entry of A is this long
    size_t column_scales = 0;      // if not 0, each column is multiplied by a number up to this
};

// A alone for a normal form, else [A | -b]. Shapes that differ only in m share their first rows.
Matrix make_input(Job job, const Shape &shape, size_t index);
