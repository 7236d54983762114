// The gcd of a matrix's maximal minors, which tells a whole kernel from a sublattice of it.
#pragma once

#include "systems.hpp"

using Indices = std::vector<size_t>;

// The submatrix on `rows` and `pivots` is nonsingular, and as large as the rank.
struct Profile {
    Indices rows, pivots, free_columns;
};

// Of the profile's rows, of which there is at least one.
mpz_class minor_gcd(const Matrix &matrix, const Profile &profile);
