#include "tools/program/recognise.h"

#include "tools/program/faults.h"
#include "tools/program/writers.h"

#include <stdlib.h>

__extension__ typedef unsigned __int128 double_word;

static const uint64_t PRIME = ((uint64_t)1 << 61) - 1, MIXER = 0x0e3779b97f4a7c15;

/* a b + c d, for values up to the prime. */
static inline uint64_t two_products(uint64_t a, uint64_t b, uint64_t c, uint64_t d)
{
    double_word sum = (double_word)a * b + (double_word)c * d;
    uint64_t folded = ((uint64_t)sum & PRIME) + (uint64_t)(sum >> 61);
    folded = (folded & PRIME) + (folded >> 61);
    return folded >= PRIME ? folded - PRIME : folded;
}

static inline uint64_t multiply_add(uint64_t a, uint64_t b, uint64_t c)
{
    return two_products(a, b, c, 1);
}

static uint64_t entry_residue(const dioph_matrix *matrix, size_t row, size_t col)
{
    int64_t word;
    if (!dioph_matrix_get_i64(&word, matrix, row, col))
        return (uint64_t)(word % (int64_t)PRIME + (word < 0 ? (int64_t)PRIME : 0)) % PRIME;
    mpz_t value;
    mpz_init(value);
    must_succeed(dioph_matrix_get_mpz(value, matrix, row, col));
    uint64_t residue = mpz_fdiv_ui(value, PRIME);
    mpz_clear(value);
    return residue;
}

/* The scanners move *at past what they accept. */
static bool scan(const char **at, const char *expected)
{
    size_t length = strlen(expected);
    if (strncmp(*at, expected, length) != 0)
        return false;
    *at += length;
    return true;
}

static bool scan_residue(const char **at, uint64_t *out)
{
    bool negative = **at == '-';
    const char *start = *at + negative, *next = start;
    uint64_t value = 0;
    for (unsigned digit; (digit = (unsigned)(*next - '0')) < 10; next++)
        value = next - start < 18 ? 10 * value + digit : multiply_add(value, 10, digit);
    *out = negative && value ? PRIME - value : value;
    *at = next;
    return next > start;
}

/* Adds `factor` times a list of n integers to `sum`. */
static bool scan_row(const char **at, uint64_t *sum, size_t n, uint64_t factor)
{
    if (!scan(at, "["))
        return false;
    for (size_t j = 0; j < n; j++) {
        uint64_t value;
        if ((j && *(*at)++ != ',') || !scan_residue(at, &value))
            return false;
        sum[j] = multiply_add(value, factor, sum[j]);
    }
    return scan(at, "]");
}

/* A point x of the claimed solution set, so that A x = scale b; the scale is 0 for a kernel. */
typedef struct claimed_point {
    uint64_t *x, scale, rank;
} claimed_point;

static bool scan_answer(const char **at, claimed_point *point, size_t n)
{
    bool solved = scan(at, "{\"status\":\"solved\",\"rank\":");
    if ((!solved && !scan(at, "{\"rank\":")) || !scan_residue(at, &point->rank) || point->rank > n)
        return false;
    point->scale = solved;
    if (solved && !(scan(at, ",\"particular\":") && scan_row(at, point->x, n, 1)))
        return false;
    if ((scan(at, ",\"denominator\":") && !scan_residue(at, &point->scale)) ||
        !scan(at, ",\"kernel\":["))
        return false;
    uint64_t factor = 1;
    for (size_t k = 0; k < n - point->rank; k++) {
        factor = multiply_add(factor, MIXER, 0);
        if ((k && !scan(at, ",")) || !scan_row(at, point->x, n, factor))
            return false;
    }
    return scan(at, "]");
}

static bool ends_with_names(recogniser *self, const char *rest, const linear_system *system)
{
    text_clear(&self->ending);
    put_json_names(&self->ending, system);
    put_format(&self->ending, "}\n");
    const char *names = strstr(rest, ",\"names\":");
    const char *ending = names ? names : strchr(rest, '}');
    return ending && !strcmp(ending, self->ending.data);
}

/* Fills `a` with the residues of A on the way. */
static bool satisfies(uint64_t *a, const claimed_point *point, const linear_system *system)
{
    size_t m = dioph_matrix_rows(system->a), n = dioph_matrix_cols(system->a);
    for (size_t i = 0; i < m; i++) {
        uint64_t sum = 0, b = system->has_b ? entry_residue(system->b, 0, i) : 0;
        for (size_t j = 0; j < n; j++, a++) {
            *a = entry_residue(system->a, i, j);
            sum = multiply_add(*a, point->x[j], sum);
        }
        if (sum != multiply_add(b, point->scale, 0))
            return false;
    }
    return true;
}

/* Brings in one column at a time, so that those after the last pivot cost nothing. Below each pivot
 * its column stays as it was, and serves as the multipliers; `pivots` lists those columns. */
static bool reaches_rank(uint64_t *a, uint64_t *pivots, size_t m, size_t n, size_t rank)
{
    size_t found = 0;
    for (size_t j = 0; j < n && found < rank && found < m; j++) {
        for (size_t k = 0; k < found; k++) {
            uint64_t pivot = a[k * n + pivots[k]], minus_top = PRIME - a[k * n + j];
            for (size_t i = k + 1; i < m; i++)
                a[i * n + j] = two_products(a[i * n + j], pivot, a[i * n + pivots[k]], minus_top);
        }
        size_t row = found;
        while (row < m && !a[row * n + j])
            row++;
        if (row == m)
            continue;
        for (size_t col = 0; row > found && col < n; col++) {
            uint64_t upper = a[found * n + col];
            a[found * n + col] = a[row * n + col];
            a[row * n + col] = upper;
        }
        pivots[found++] = j;
    }
    return found == rank;
}

bool recognise(recogniser *self, const char *line, const linear_system *system)
{
    size_t m = dioph_matrix_rows(system->a), n = dioph_matrix_cols(system->a);
    if (system->has_moduli || dioph_matrix_is_sparse(system->a) || !n)
        return false;
    if (self->capacity < (m + 2) * n) {
        free(self->residues);
        self->capacity = (m + 2) * n;
        self->residues = must_allocate(self->capacity, sizeof(uint64_t));
    }
    claimed_point point = {.x = memset(self->residues, 0, n * sizeof(uint64_t))};
    uint64_t *pivots = self->residues + n, *a = pivots + n;
    return scan_answer(&line, &point, n) && ends_with_names(self, line, system) &&
           satisfies(a, &point, system) && reaches_rank(a, pivots, m, n, point.rank);
}

void recogniser_release(recogniser *self)
{
    free(self->residues);
    text_release(&self->ending);
}
