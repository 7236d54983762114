/* The general solution as formulas, such as x = 2 + 3 k1 + 4 k2. */
#include "tools/program/digits.h"
#include "tools/program/faults.h"
#include "tools/program/writers.h"

/* The parameters' prefix is a letter and primes: k, t, or else t', t'' ... */
typedef struct prefix {
    char letter;
    size_t primes;
} prefix;

static bool is_taken(prefix start, const linear_system *system)
{
    for (size_t j = 0; system->names && j < dioph_matrix_cols(system->a); j++) {
        const char *name = system->names[j];
        if (*name != start.letter || strspn(name + 1, "'") != start.primes)
            continue;
        const char *rest = name + 1 + start.primes;
        if (*rest && !rest[strspn(rest, "0123456789")])
            return true;
    }
    return false;
}

/* The first that makes none of the user's names. */
static prefix choose_prefix(const linear_system *system)
{
    prefix start = {'k', 0};
    while (is_taken(start, system))
        start = (prefix){'t', start.primes + (start.letter == 't')};
    return start;
}

static inline char *write_parameter(char *at, prefix start, size_t number)
{
    *at++ = start.letter;
    if (start.primes)
        at = (char *)memset(at, '\'', start.primes) + start.primes;
    return write_unsigned(at, number);
}

static void put_parameter(text *out, prefix start, size_t number)
{
    text_advance(out, write_parameter(text_room(out, start.primes + 1 + WORD_ROOM), start, number));
}

enum { MOST_WORD_ROWS = 256, TERM_ROOM = 2 * WORD_ROOM + 5 };

typedef struct formulas {
    const dioph_matrix *particular, *denominator, *kernel;
    size_t count;          /* of parameters */
    const int64_t **rows;  /* those of the kernel, if they are words and not too many */
    dioph_matrix *columns; /* a sparse kernel, transposed */
    prefix start;
    mpq_t value;
} formulas;

static bool put_constant(text *out, formulas *all, size_t unknown)
{
    mpz_ptr numerator = mpq_numref(all->value), denominator = mpq_denref(all->value);
    must_succeed(dioph_matrix_get_mpz(numerator, all->particular, 0, unknown));
    if (!mpz_sgn(numerator))
        return false;
    if (all->denominator) {
        must_succeed(dioph_matrix_get_mpz(denominator, all->denominator, 0, 0));
        mpq_canonicalize(all->value);
    }
    put_mpz(out, numerator);
    if (all->denominator && mpz_cmp_ui(denominator, 1)) {
        put_char(out, '/');
        put_mpz(out, denominator);
    }
    return true;
}

static inline char *write_sign(char *at, bool negative, bool started)
{
    static const char signs[2][4] = {" + ", " - "};
    memcpy(at, started ? signs[negative] : "-\0\0", sizeof *signs);
    return at + (started ? 3 : negative);
}

/* Both return whether the formula has anything in it. */
static bool put_word_terms(text *out, const formulas *all, size_t unknown, bool started)
{
    const prefix start = all->start;
    char *at = text_room(out, all->count * (TERM_ROOM + start.primes));
    for (size_t k = 0, count = all->count; k < count; k++) {
        int64_t factor = all->rows[k][unknown];
        if (!factor)
            continue;
        at = write_sign(at, factor < 0, started);
        if (magnitude_of(factor) > 1) {
            at = write_unsigned(at, magnitude_of(factor));
            *at++ = ' ';
        }
        at = write_parameter(at, start, k + 1);
        started = true;
    }
    text_advance(out, at);
    return started;
}

static bool put_terms(text *out, formulas *all, size_t unknown, bool started)
{
    mpz_ptr factor = mpq_numref(all->value);
    for (size_t k = 0; k < all->count; k++) {
        if (all->columns && (k = dioph_matrix_next_nonzero(all->columns, unknown, k)) == all->count)
            break;
        must_succeed(all->columns ? dioph_matrix_get_mpz(factor, all->columns, unknown, k)
                                  : dioph_matrix_get_mpz(factor, all->kernel, k, unknown));
        if (!mpz_sgn(factor))
            continue;
        char *at = text_room(out, mpz_room(factor) + TERM_ROOM + all->start.primes);
        at = write_sign(at, mpz_sgn(factor) < 0, started);
        if (mpz_size(factor) > 1 || mpz_getlimbn(factor, 0) > 1) {
            at = write_magnitude(at, factor);
            *at++ = ' ';
        }
        text_advance(out, write_parameter(at, all->start, k + 1));
        started = true;
    }
    return started;
}

static void put_formula(text *out, formulas *all, size_t unknown)
{
    bool started = put_constant(out, all, unknown);
    if (!(all->rows ? put_word_terms(out, all, unknown, started)
                    : put_terms(out, all, unknown, started)))
        put_char(out, '0');
    put_char(out, '\n');
}

static void put_parameters(text *out, const formulas *all)
{
    put(out, all->count ? "for any " : "This is the only ");
    put(out, all->denominator ? "rational" : "integer");
    put(out, all->count > 1 ? "s " : all->count ? " " : " solution.");
    if (all->count > 1) {
        put_parameter(out, all->start, 1);
        put(out, all->count > 2 ? ", ..., " : ", ");
    }
    if (all->count)
        put_parameter(out, all->start, all->count);
    put_char(out, '\n');
}

static void put_formulas(text *out, const job *done)
{
    const dioph_matrix *kernel = dioph_result_part(done->result, DIOPH_PART_KERNEL);
    const int64_t *rows[MOST_WORD_ROWS];
    formulas all = {
        .particular = dioph_result_part(done->result, DIOPH_PART_PARTICULAR),
        .denominator = dioph_result_part(done->result, DIOPH_PART_DENOMINATOR),
        .kernel = kernel,
        .count = dioph_matrix_rows(kernel),
        .start = choose_prefix(&done->system),
    };
    if (dioph_matrix_is_sparse(kernel)) {
        all.columns = must_have(dioph_matrix_new(0, 0));
        must_succeed(dioph_matrix_transpose(all.columns, kernel));
    } else if (all.count <= MOST_WORD_ROWS && dioph_matrix_row_i64(kernel, 0)) {
        all.rows = rows;
        for (size_t k = 0; k < all.count; k++)
            rows[k] = dioph_matrix_row_i64(kernel, k);
    }
    mpq_init(all.value);
    for (size_t j = 0, n = dioph_matrix_cols(all.particular); j < n; j++) {
        put_name(out, &done->system, j);
        put(out, " = ");
        put_formula(out, &all, j);
    }
    put_parameters(out, &all);
    mpq_clear(all.value);
    dioph_matrix_free(all.columns);
}

static void put_certificate(text *out, const job *done, bool rational)
{
    put(out, "Proof: for y = (");
    put_row(out, dioph_result_part(done->result, DIOPH_PART_CERTIFICATE), 0, ", ");
    put(out, ")/");
    put_entry(out, dioph_result_part(done->result, DIOPH_PART_DENOMINATOR), 0, 0);
    if (rational)
        put(out, ", y A is zero but y b is not");
    else if (done->system.has_moduli)
        put(out, ", y A and each y[i] times its modulus are integral but y b is not");
    else
        put(out, ", y A is integral but y b is not, so y A x = y b fails for every integer x");
    put(out, done->system.scaled ? " (with each equation's fractions cleared).\n" : ".\n");
}

void write_solution_text(text *out, const job *done, const settings *asked)
{
    if (dioph_result_solvable(done->result)) {
        put_formulas(out, done);
        return;
    }
    bool rational = asked->library.flags & DIOPH_RATIONAL;
    put(out, rational ? "no rational solution\n" : "no integer solution\n");
    if (dioph_result_part(done->result, DIOPH_PART_CERTIFICATE))
        put_certificate(out, done, rational);
}
