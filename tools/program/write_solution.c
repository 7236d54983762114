/* The general solution as formulas, such as x = 2 + 3 k1 + 4 k2. */
#include "tools/program/faults.h"
#include "tools/program/writers.h"

static bool is_taken(const char *prefix, const linear_system *system)
{
    size_t length = strlen(prefix);
    for (size_t j = 0; system->names && j < dioph_matrix_cols(system->a); j++) {
        if (strncmp(system->names[j], prefix, length) != 0)
            continue;
        const char *rest = system->names[j] + length;
        if (*rest && !rest[strspn(rest, "0123456789")])
            return true;
    }
    return false;
}

/* A prefix for the parameters that makes none of the user's names: k, t, or else t', t'' ... */
static void choose_prefix(text *prefix, const linear_system *system)
{
    put_format(prefix, "k");
    if (!is_taken(prefix->data, system))
        return;
    prefix->data[0] = 't';
    while (is_taken(prefix->data, system))
        put_format(prefix, "'");
}

typedef struct formulas {
    const dioph_matrix *particular, *denominator;
    dioph_matrix *columns; /* the kernel, transposed */
    text prefix;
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
    if (mpz_cmp_ui(denominator, 1)) {
        put_char(out, '/');
        put_mpz(out, denominator);
    }
    return true;
}

static void put_formula(text *out, formulas *all, size_t unknown)
{
    bool started = put_constant(out, all, unknown);
    mpz_ptr factor = mpq_numref(all->value);
    size_t count = dioph_matrix_cols(all->columns);
    for (size_t k = 0; (k = dioph_matrix_next_nonzero(all->columns, unknown, k)) < count; k++) {
        must_succeed(dioph_matrix_get_mpz(factor, all->columns, unknown, k));
        if (mpz_sgn(factor) < 0)
            put(out, started ? " - " : "-");
        else if (started)
            put(out, " + ");
        mpz_abs(factor, factor);
        if (mpz_cmp_ui(factor, 1)) {
            put_mpz(out, factor);
            put_char(out, ' ');
        }
        put_bytes(out, all->prefix.data, all->prefix.size);
        put_count(out, k + 1);
        started = true;
    }
    put(out, started ? "\n" : "0\n");
}

static void put_parameters(text *out, const formulas *all)
{
    size_t count = dioph_matrix_cols(all->columns);
    const char *prefix = all->prefix.data;
    const char *kind = all->denominator ? "rational" : "integer";
    if (!count)
        put_format(out, "This is the only %s solution.\n", kind);
    else if (count == 1)
        put_format(out, "for any %s %s1\n", kind, prefix);
    else
        put_format(out, "for any %ss %s1, %s%s%zu\n", kind, prefix, count > 2 ? "..., " : "",
                   prefix, count);
}

static void put_formulas(text *out, const job *done)
{
    formulas all = {
        .particular = dioph_result_part(done->result, DIOPH_PART_PARTICULAR),
        .denominator = dioph_result_part(done->result, DIOPH_PART_DENOMINATOR),
        .columns = must_have(dioph_matrix_new(0, 0)),
    };
    must_succeed(
        dioph_matrix_transpose(all.columns, dioph_result_part(done->result, DIOPH_PART_KERNEL)));
    choose_prefix(&all.prefix, &done->system);
    mpq_init(all.value);
    for (size_t j = 0; j < dioph_matrix_cols(all.particular); j++) {
        put_name(out, &done->system, j);
        put(out, " = ");
        put_formula(out, &all, j);
    }
    put_parameters(out, &all);
    mpq_clear(all.value);
    text_release(&all.prefix);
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
