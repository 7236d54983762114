#include "tools/program/intake.h"

#include "tools/models/model.h"
#include "tools/program/entries.h"
#include "tools/program/faults.h"
#include "tools/program/lists.h"

reader *open_reader(const char *path, const read_options *options)
{
    reader *in = must_have(reader_open(path, options));
    reader_stop_on(in, &stop_signal);
    return in;
}

bool fail_in_reader(failure *why, read_status status, const reader *in)
{
    if (status == READ_MODEL)
        return fail(why, OUTCOME_BAD,
                    "%s: this is an LP or MPS model, which only search and reformulate read",
                    reader_name(in));
    return may_go_on(why) && fail_to_read(why, status, reader_message(in));
}

static bool parse_moduli(intake *from)
{
    if (!list_parse(&from->moduli, from->asked->modulus, 0, "--modulus", from->why))
        return false;
    size_t count = dioph_matrix_cols(from->moduli.values);
    for (size_t i = 0; i < count; i++)
        if (entry_sign(from->moduli.values, 0, i) < (count == 1))
            return fail(from->why, OUTCOME_BAD,
                        "--modulus must be positive; in a list, 0 marks a plain equation");
    return true;
}

bool intake_open(intake *from, const settings *asked, command_id purpose, size_t path_count,
                 failure *why)
{
    static const char *const standard_input[] = {"-"};
    *from = (intake){.asked = asked, .purpose = purpose, .why = why, .options = asked->read};
    from->paths = path_count ? asked->operands : standard_input;
    from->paths_left = path_count ? path_count : 1;
    from->options.wants_b = purpose & (SOLVE | SEARCH) && !asked->rhs;
    from->options.wants_bounds = purpose == SEARCH;
    for (size_t i = 0; asked->rhs && i < from->paths_left; i++)
        if (!strcmp(asked->rhs, "-") && !strcmp(from->paths[i], "-"))
            return fail(why, OUTCOME_BAD, "standard input cannot hold both the matrix and --rhs");
    return !asked->modulus || parse_moduli(from);
}

void intake_close(intake *from)
{
    if (from->in)
        reader_close(from->in);
    system_release_bounds(&from->moduli);
    dioph_matrix_free(from->rhs);
    system_release(&from->shared);
}

/* A model is one system, and the whole of its file. */
static bool read_model(intake *from, linear_system *out)
{
    model_report report = {0};
    read_status status = model_read_system(&report, out, from->in);
    from->slacks = report.slacks;
    reader_close(from->in);
    from->in = NULL;
    return !status || (may_go_on(from->why) && fail_to_read(from->why, status, report.message));
}

static bool read_system(intake *from, linear_system *out)
{
    while (from->in || from->paths_left) {
        if (!from->in) {
            from->paths_left--;
            from->in = open_reader(*from->paths++, &from->options);
        }
        if (from->before_wait)
            reader_on_wait(from->in, from->before_wait, from->wait_data);
        from->slacks = 0;
        read_status status = reader_next(from->in, out);
        if (status == READ_OK)
            return true;
        if (status == READ_MODEL && from->purpose == SEARCH)
            return read_model(from, out);
        if (status != READ_END)
            return fail_in_reader(from->why, status, from->in);
        reader_close(from->in);
        from->in = NULL;
    }
    return false;
}

static bool read_rhs(intake *from)
{
    const linear_system *system = &from->shared;
    size_t rows = dioph_matrix_rows(system->a);
    if (system->has_b)
        return fail_at(from->why, OUTCOME_BAD, system,
                       "the system has its own right-hand side, so --rhs does not apply");
    if (!from->rhs) {
        from->rhs = must_have(dioph_matrix_new(0, 0));
        reader *in = open_reader(from->asked->rhs, &from->asked->read);
        read_status status = reader_vectors(in, from->rhs, rows);
        bool good = !status || fail_in_reader(from->why, status, in);
        reader_close(in);
        if (!good)
            return false;
    }
    if (dioph_matrix_cols(from->rhs) != rows)
        return fail_at(from->why, OUTCOME_BAD, system,
                       "the matrix has %zu rows, but --rhs is for %zu", rows,
                       dioph_matrix_cols(from->rhs));
    from->rhs_left = dioph_matrix_rows(from->rhs);
    return from->rhs_left ||
           fail(from->why, OUTCOME_BAD, "%s: no right-hand side", from->asked->rhs);
}

static void copy_names(linear_system *out, const linear_system *system)
{
    size_t n = dioph_matrix_cols(system->a);
    text names = {0};
    put_terminated_names(&names, system);
    if (names.size && !system_set_names(out, n, names.data, names.size))
        out_of_memory();
    text_release(&names);
}

static void copy_without_b(linear_system *out, const linear_system *system)
{
    if (!system_start(out))
        out_of_memory();
    size_t n = dioph_matrix_cols(system->a);
    must_succeed(dioph_matrix_copy(out->a, system->a));
    if ((out->has_moduli = system->has_moduli))
        must_succeed(dioph_matrix_copy(out->moduli, system->moduli));
    if (system->lower.given)
        list_spread(&out->lower, &system->lower, n);
    if (system->upper.given)
        list_spread(&out->upper, &system->upper, n);
    copy_names(out, system);
    out->file = system->file;
    out->line = system->line;
}

/* Each matrix goes with each right-hand side in turn. */
static bool read_with_rhs(intake *from, linear_system *out)
{
    if (!from->rhs_left && !(read_system(from, &from->shared) && read_rhs(from)))
        return false;
    copy_without_b(out, &from->shared);
    size_t m = dioph_matrix_cols(from->rhs), row = dioph_matrix_rows(from->rhs) - from->rhs_left--;
    must_succeed(dioph_matrix_reset(out->b, 1, m));
    for (size_t i = 0; i < m; i++)
        copy_entry(out->b, 0, i, from->rhs, row, i);
    out->has_b = true;
    return true;
}

static bool add_moduli(intake *from, linear_system *system)
{
    size_t m = dioph_matrix_rows(system->a), count = dioph_matrix_cols(from->moduli.values);
    if (system->has_moduli)
        return fail_at(from->why, OUTCOME_BAD, system,
                       "the system has its own moduli, so --modulus does not apply");
    if (system->scaled)
        return fail_at(from->why, OUTCOME_BAD, system, "--modulus needs integer coefficients");
    if (count != 1 && count != m)
        return fail_at(from->why, OUTCOME_BAD, system,
                       "--modulus lists %zu moduli for %zu equations", count, m);
    must_succeed(dioph_matrix_reset(system->moduli, 1, m));
    for (size_t i = 0; i < m; i++)
        copy_entry(system->moduli, 0, i, from->moduli.values, 0, i % count);
    system->has_moduli = true;
    return true;
}

/* Clearing fractions keeps the solutions, but not the matrix. */
static bool suits_purpose(intake *from, const linear_system *system)
{
    if (system->has_moduli && !(from->purpose & (SOLVE | KERNEL | SEARCH)))
        return fail_at(from->why, OUTCOME_BAD, system,
                       "only solve, kernel and search take congruences");
    if (system->scaled && !(from->purpose & (SOLVE | KERNEL | SEARCH)))
        return fail_at(from->why, OUTCOME_BAD, system,
                       "this command needs an integer matrix, and these equations have fractions");
    bool wanted_b = from->options.wants_b && from->asked->command->id != VERIFY;
    if (wanted_b && !system->has_b && !from->told_zero_b && !from->asked->quiet) {
        note("%s:%zu: a matrix with no right-hand side: taking b = 0", system->file, system->line);
        from->told_zero_b = true;
    }
    return true;
}

bool intake_next(intake *from, job *out)
{
    linear_system *system = &out->system;
    if (!may_go_on(from->why) ||
        !(from->asked->rhs ? read_with_rhs(from, system) : read_system(from, system)))
        return false;
    if ((from->moduli.given && !add_moduli(from, system)) || !suits_purpose(from, system))
        return false;
    out->index = from->count++;
    out->slacks = from->slacks;
    return true;
}
