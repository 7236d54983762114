// An fmpz_mat_t that frees itself.
#pragma once

#include "systems.hpp"

#include <flint/fmpz_mat.h>

class FlintMatrix
{
  public:
    FlintMatrix(slong row_count, slong col_count)
    {
        fmpz_mat_init(value, row_count, col_count);
    }
    explicit FlintMatrix(const Matrix &matrix) : FlintMatrix(matrix.rows, matrix.cols)
    {
        for (slong i = 0; i < rows(); i++)
            for (slong j = 0; j < cols(); j++)
                fmpz_set_mpz(at(i, j), matrix(i, j).get_mpz_t());
    }
    FlintMatrix(FlintMatrix &&other) noexcept : FlintMatrix(0, 0)
    {
        fmpz_mat_swap(value, other.value);
    }
    FlintMatrix &operator=(FlintMatrix &&other) noexcept
    {
        fmpz_mat_swap(value, other.value);
        return *this;
    }
    ~FlintMatrix()
    {
        fmpz_mat_clear(value);
    }

    operator fmpz_mat_struct *()
    {
        return value;
    }
    operator const fmpz_mat_struct *() const
    {
        return value;
    }
    slong rows() const
    {
        return value->r;
    }
    slong cols() const
    {
        return value->c;
    }
    fmpz *at(slong row, slong col) const
    {
        return fmpz_mat_entry(value, row, col);
    }

    FlintMatrix block(slong row, slong col, slong row_count, slong col_count) const
    {
        FlintMatrix out(row_count, col_count);
        for (slong i = 0; i < row_count; i++)
            for (slong j = 0; j < col_count; j++)
                fmpz_set(out.at(i, j), at(row + i, col + j));
        return out;
    }
    FlintMatrix transposed() const
    {
        FlintMatrix out(cols(), rows());
        fmpz_mat_transpose(out, value);
        return out;
    }
    Matrix plain() const
    {
        Matrix out(rows(), cols());
        for (slong i = 0; i < rows(); i++)
            for (slong j = 0; j < cols(); j++)
                fmpz_get_mpz(out(i, j).get_mpz_t(), at(i, j));
        return out;
    }
    Matrix diagonal() const
    {
        Matrix out(1, rows());
        for (slong i = 0; i < rows(); i++)
            fmpz_get_mpz(out(0, i).get_mpz_t(), at(i, i));
        return out;
    }

  private:
    fmpz_mat_t value;
};
