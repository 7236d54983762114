// The gcd is the determinant of the lattice that the columns generate, found modulo a multiple.
#include "minors.hpp"

#include "flint_matrix.hpp"

#include <algorithm>
#include <random>

namespace
{

mpz_class determinant(const FlintMatrix &square)
{
    FlintMatrix value(1, 1);
    fmpz_mat_det(value.at(0, 0), square);
    return value.plain()(0, 0);
}

// The gcd of the determinants of two sublattices.
mpz_class small_multiple(const FlintMatrix &generators, const Profile &profile)
{
    slong rank = generators.cols();
    FlintMatrix square(rank, rank);
    for (slong j = 0; j < rank; j++)
        _fmpz_vec_set(square.at(j, 0), generators.at(profile.pivots[j], 0), rank);
    mpz_class first = determinant(square);
    std::minstd_rand random;
    for (size_t free_column : profile.free_columns)
        for (slong j = 0; j < rank; j++)
            _fmpz_vec_scalar_addmul_si(square.at(j, 0), generators.at(free_column, 0), rank,
                                       (slong)(random() % 3) - 1);
    return gcd(first, determinant(square));
}

// A prime modulo which the generators keep their rank does not divide the determinant.
void drop_chance_factors(mpz_class &multiple, const FlintMatrix &generators)
{
    for (mp_limb_t p = 2; p < 1000 && multiple != 1; p = n_nextprime(p, 1)) {
        if (multiple % p != 0)
            continue;
        nmod_mat_t residues;
        nmod_mat_init(residues, generators.rows(), generators.cols(), p);
        fmpz_mat_get_nmod_mat(residues, generators);
        if (nmod_mat_rank(residues) == generators.cols())
            while (multiple % p == 0)
                multiple /= p;
        nmod_mat_clear(residues);
    }
}

// A unimodular step that leaves row `other` zero in the column.
void combine(Matrix &rows, size_t pivot, size_t other, size_t column, const mpz_class &modulus)
{
    mpz_class g, s, t, next;
    mpz_gcdext(g.get_mpz_t(), s.get_mpz_t(), t.get_mpz_t(), rows(pivot, column).get_mpz_t(),
               rows(other, column).get_mpz_t());
    if (g == 0)
        return;
    mpz_class p = rows(pivot, column) / g;
    mpz_class q = rows(other, column) / g;
    for (size_t j = 0; j < rows.cols; j++) {
        mpz_class &x = rows(pivot, j);
        mpz_class &y = rows(other, j);
        if (x == 0 && y == 0)
            continue;
        next = (s * x + t * y) % modulus;
        y = (p * y - q * x) % modulus;
        x = next;
    }
}

// Domich, Kannan and Trotter's elimination, the sparsest column first. FLINT's Hermite forms modulo
// a number take minutes on the sparse rows.
mpz_class lattice_determinant(Matrix rows, mpz_class multiple)
{
    mpz_class product = 1;
    std::vector<bool> done(rows.cols);
    for (size_t step = 0; step < rows.cols && multiple != 1; step++) {
        Indices counts(rows.cols);
        for (size_t i = 0; i < rows.rows; i++)
            for (size_t j = 0; j < rows.cols; j++)
                counts[j] += done[j] ? 2 : rows(i, j) != 0;
        size_t column = std::min_element(counts.begin(), counts.end()) - counts.begin();
        size_t pivot = 0;
        while (pivot + 1 < rows.rows && rows(pivot, column) == 0)
            pivot++;
        for (size_t i = pivot + 1; i < rows.rows; i++)
            if (rows(i, column) != 0)
                combine(rows, pivot, i, column, multiple);
        mpz_class divisor = gcd(rows(pivot, column), multiple);
        product *= divisor;
        multiple /= divisor;
        done[column] = true;
        std::fill_n(&rows(pivot, 0), rows.cols, 0);
    }
    return product;
}

} // namespace

mpz_class minor_gcd(const Matrix &matrix, const Profile &profile)
{
    FlintMatrix generators(matrix.cols, profile.rows.size());
    for (size_t i = 0; i < profile.rows.size(); i++)
        for (size_t j = 0; j < matrix.cols; j++)
            fmpz_set_mpz(generators.at(j, i), matrix(profile.rows[i], j).get_mpz_t());
    mpz_class multiple = small_multiple(generators, profile);
    drop_chance_factors(multiple, generators);
    return multiple == 1 ? multiple : lattice_determinant(generators.plain(), multiple);
}
