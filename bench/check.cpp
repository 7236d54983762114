#include "check.hpp"

#include "flint_matrix.hpp"
#include "minors.hpp"

#include <numeric>
#include <random>

namespace
{

constexpr mp_limb_t prime = (UWORD(1) << 59) + 131;

Indices all_indices(size_t count)
{
    Indices indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

void init_residues(nmod_mat_t out, const Matrix &matrix, const Indices &rows, const Indices &cols)
{
    nmod_mat_init(out, rows.size(), cols.size(), prime);
    for (size_t i = 0; i < rows.size(); i++)
        for (size_t j = 0; j < cols.size(); j++)
            nmod_mat_entry(out, i, j) = mpz_fdiv_ui(matrix(rows[i], cols[j]).get_mpz_t(), prime);
}

mp_limb_t minor_residue(const Matrix &matrix, const Indices &rows, const Indices &cols)
{
    nmod_mat_t residues;
    init_residues(residues, matrix, rows, cols);
    mp_limb_t minor = nmod_mat_det(residues);
    nmod_mat_clear(residues);
    return minor;
}

Profile rank_profile(const Matrix &matrix)
{
    nmod_mat_t residues;
    init_residues(residues, matrix, all_indices(matrix.rows), all_indices(matrix.cols));
    std::vector<slong> order(matrix.rows), columns(matrix.cols);
    size_t rank = _nmod_mat_rref(residues, columns.data(), order.data());
    nmod_mat_clear(residues);
    if (rank == 0)
        return {{}, {}, all_indices(matrix.cols)};
    return {{order.begin(), order.begin() + rank},
            {columns.begin(), columns.begin() + rank},
            {columns.begin() + rank, columns.end()}};
}

// A unit pivot of a nonsingular Hermite form is alone in its column, and splits off.
Matrix smith_of_hermite(const Matrix &hermite)
{
    Indices kept;
    for (size_t i = 0; i < hermite.rows; i++)
        if (hermite(i, i) != 1)
            kept.push_back(i);
    FlintMatrix core(kept.size(), kept.size()), form(kept.size(), kept.size());
    for (size_t i = 0; i < kept.size(); i++)
        for (size_t j = 0; j < kept.size(); j++)
            fmpz_set_mpz(core.at(i, j), hermite(kept[i], kept[j]).get_mpz_t());
    fmpz_mat_snf(form, core);
    Matrix factors = form.diagonal();
    factors.entries.insert(factors.entries.begin(), hermite.rows - kept.size(), 1);
    factors.cols = hermite.rows;
    return factors;
}

// Freivalds' test, in exact integers, with 64-bit weights.
bool annihilates(const Matrix &input, const Matrix &kernel)
{
    static std::mt19937_64 random;
    std::vector<mpz_class> mix(input.cols);
    for (size_t i = 0; i < input.rows; i++) {
        unsigned long weight = random();
        for (size_t j = 0; j < input.cols; j++)
            mpz_addmul_ui(mix[j].get_mpz_t(), input(i, j).get_mpz_t(), weight);
    }
    mpz_class sum;
    for (size_t i = 0; i < kernel.rows && sum == 0; i++)
        for (size_t j = 0; j < kernel.cols; j++)
            mpz_addmul(sum.get_mpz_t(), kernel(i, j).get_mpz_t(), mix[j].get_mpz_t());
    return sum == 0;
}

// A sublattice of index t has t times the minor of the whole kernel.
bool spans_kernel(const Reference &reference, const Matrix &kernel)
{
    if (kernel.rows == 1) {
        mpz_class content;
        for (const mpz_class &entry : kernel.entries)
            content = gcd(content, entry);
        return content == 1;
    }
    mp_limb_t minor = minor_residue(kernel, all_indices(kernel.rows), reference.free_columns);
    return minor == reference.kernel_minor || minor == prime - reference.kernel_minor;
}

// Cholesky on the exact Gram matrix, which on a reduced basis loses under two bits for each row,
// however unequal the rows' lengths. The last row, where dioph puts the particular solution, need
// only be size-reduced.
bool is_reduced(const Matrix &basis, double delta)
{
    FlintMatrix vectors(basis), product(basis.rows, basis.rows);
    fmpz_mat_mul(product, vectors, vectors.transposed());
    Matrix gram = product.plain();
    mpf_set_default_prec(64 + 2 * basis.rows);
    std::vector<std::vector<mpf_class>> mu(basis.rows);
    std::vector<mpf_class> norms, r(basis.rows);
    mpf_class term;
    for (size_t i = 0; i < basis.rows; i++) {
        for (size_t j = 0; j <= i; j++) {
            r[j] = gram(i, j);
            for (size_t k = 0; k < j; k++) {
                term = mu[j][k] * r[k];
                r[j] -= term;
            }
            if (j < i && abs(mu[i].emplace_back(r[j] / norms[j])) > 0.5101)
                return false;
        }
        norms.push_back(r[i]);
        if (i > 0 && i + 1 < basis.rows &&
            norms[i] < (delta - 0.0001 - mu[i].back() * mu[i].back()) * norms[i - 1])
            return false;
    }
    return true;
}

} // namespace

Reference make_reference(Job job, const Matrix &input)
{
    Reference reference;
    if (is_normal_form(job)) {
        FlintMatrix form(input.rows, input.cols);
        fmpz_mat_hnf(form, FlintMatrix(input));
        reference.hermite = form.plain();
        if (job == Job::Smith)
            reference.smith = smith_of_hermite(reference.hermite);
        return reference;
    }
    Profile profile = rank_profile(input);
    reference.free_columns = profile.free_columns;
    if (profile.rows.empty()) {
        reference.kernel_minor = 1;
    } else if (profile.free_columns.size() > 1) {
        // A lattice and its orthogonal one have the same primitive minors, on opposite columns.
        mpz_class divisor = minor_gcd(input, profile);
        mp_limb_t minor = minor_residue(input, profile.rows, profile.pivots);
        reference.kernel_minor =
            n_mulmod2(minor, n_invmod(mpz_fdiv_ui(divisor.get_mpz_t(), prime), prime), prime);
    }
    return reference;
}

const char *answer_fault(Job job, const Matrix &input, const Reference &reference,
                         const Matrix &answer, double delta)
{
    if (job == Job::Hermite)
        return answer.entries == reference.hermite.entries ? nullptr : "not the Hermite form";
    if (job == Job::Smith)
        return answer.entries == reference.smith.entries ? nullptr : "not the Smith form";
    if (answer.rows != reference.free_columns.size() || answer.cols != input.cols)
        return "wrong number of vectors";
    if (!annihilates(input, answer))
        return "not a solution";
    if (!spans_kernel(reference, answer))
        return "not the whole kernel";
    if (job == Job::Reduce && !is_reduced(answer, delta))
        return "not reduced";
    return nullptr;
}
