#include "tools/program/options.h"

#include <math.h>
#include <stdlib.h>

enum {
    MATRIX_COMMANDS = SOLVE | KERNEL | HNF | SNF | LLL | DET | INVERSE,
    ANSWERING = MATRIX_COMMANDS | GCD | SEARCH,
    READING = ANSWERING | VERIFY | ZBASIS | REFORMULATE,
    EVERY = READING | GENERATE
};

#define NAME_AT(names, i) ((size_t)(i) < sizeof(names) / sizeof *(names) ? (names)[i] : NULL)

const char *output_form_name(output_form form)
{
    static const char *const names[] = {"text", "json", "4ti2",    "matrixmarket",
                                        "csv",  "pari", "brackets"};
    return NAME_AT(names, form);
}

const char *search_goal_name(search_goal goal)
{
    static const char *const names[] = {"", "first", "all", "count", "shortest"};
    return NAME_AT(names, goal);
}

const char *option_group_name(option_group group)
{
    static const char *const names[] = {"The problem", "Output", "Running", "Input"};
    return NAME_AT(names, group);
}

static const char *method_choice(size_t i)
{
    return dioph_method_name((dioph_method)i);
}

static const char *isa_choice(size_t i)
{
    return dioph_isa_name((dioph_isa)i);
}

static const char *width_choice(size_t i)
{
    static const char *const names[] = {"64", "128", "gmp"};
    return NAME_AT(names, i);
}

static const char *form_choice(size_t i)
{
    return output_form_name((output_form)i);
}

static const char *format_choice(size_t i)
{
    return input_format_name((input_format)i);
}

/* SIZE_MAX for a value that is not listed. */
static size_t chosen(const option *self, const char *value)
{
    for (size_t i = 0; self->choice(i); i++)
        if (!strcmp(self->choice(i), value))
            return i;
    return SIZE_MAX;
}

/* Returns the text after the digits, or NULL if there are none or too many. */
static const char *leading_count(uint64_t *out, const char *value)
{
    const char *at = value;
    for (*out = 0; *at >= '0' && *at <= '9'; at++)
        if (__builtin_mul_overflow(*out, 10, out) || __builtin_add_overflow(*out, *at - '0', out))
            return NULL;
    return at > value ? at : NULL;
}

bool parse_count(uint64_t *out, const char *value)
{
    const char *rest = leading_count(out, value);
    return rest && !*rest;
}

static bool parse_real(double *out, const char *value)
{
    char *rest;
    *out = strtod(value, &rest);
    return rest > value && !*rest && isfinite(*out);
}

#define SETTER(name)                                                                               \
    static const char *name(settings *out, __attribute__((unused)) const option *self,             \
                            __attribute__((unused)) const char *value)

SETTER(set_flag)
{
    out->library.flags |= (uint32_t)self->detail;
    return NULL;
}

SETTER(set_switch)
{
    *((bool *)out + self->detail) = true;
    return NULL;
}

SETTER(set_string)
{
    memcpy((char *)out + self->detail, &value, sizeof value);
    return *value ? NULL : "a value";
}

SETTER(set_count)
{
    uint64_t count;
    if (!parse_count(&count, value))
        return "a whole number below 2^64";
    memcpy((char *)out + self->detail, &count, sizeof count);
    return NULL;
}

SETTER(set_goal)
{
    if (out->goal && out->goal != self->detail)
        return "to be the only one of --first, --all, --count and --shortest";
    out->goal = (search_goal)self->detail;
    return NULL;
}

SETTER(set_method)
{
    out->library.method = (dioph_method)chosen(self, value);
    return NULL;
}

SETTER(set_isa)
{
    out->library.isa = (dioph_isa)chosen(self, value);
    out->read.portable = out->library.isa == DIOPH_ISA_PORTABLE;
    return dioph_isa_supported(out->library.isa) ? NULL : "a kernel set that this CPU runs";
}

SETTER(set_width)
{
    out->library.min_width = (dioph_width)chosen(self, value);
    return NULL;
}

SETTER(set_form)
{
    output_form form = value ? (output_form)chosen(self, value) : FORM_JSON;
    if (out->form && out->form != form)
        return "to be the only choice of output form";
    out->form = form;
    return NULL;
}

SETTER(set_threads)
{
    uint64_t threads;
    if (!parse_count(&threads, value) || !threads || threads > DIOPH_MAX_THREADS)
        return "a number from 1 to 1024";
    out->library.threads = threads;
    out->threads_given = true;
    return NULL;
}

SETTER(set_delta)
{
    double *delta = &out->library.delta;
    return parse_real(delta, value) && *delta > 0.2601 && *delta < 1
               ? NULL
               : "a number above 0.2601 and below 1";
}

SETTER(set_time_limit)
{
    return parse_real(&out->time_limit, value) && out->time_limit >= 0 ? NULL
                                                                       : "a number of seconds";
}

SETTER(set_memory_limit)
{
    static const char units[] = "kmgt";
    uint64_t bytes;
    const char *rest = leading_count(&bytes, value);
    const char *unit = rest && *rest && !rest[1] ? strchr(units, *rest | 0x20) : NULL;
    if (!rest || !bytes || (*rest && !unit))
        return "a positive number of bytes, which K, M, G or T may follow";
    long shift = unit ? 10 * (unit - units + 1) : 0;
    out->library.memory_limit = bytes > SIZE_MAX >> shift ? SIZE_MAX : bytes << shift;
    return NULL;
}

SETTER(set_nothing)
{
    (void)out;
    return NULL;
}

SETTER(set_read_flag)
{
    return read_flags[self->detail].set(&out->read, value);
}

#define FLAG(bit) .set = set_flag, .detail = (bit)
#define SWITCH(field) .set = set_switch, .detail = offsetof(settings, field)
#define STRING(field) .set = set_string, .detail = offsetof(settings, field)
#define COUNT(field) .set = set_count, .detail = offsetof(settings, field)
#define GOAL(goal) .set = set_goal, .detail = (goal)

static const option options[] = {
    {GROUP_PROBLEM, MATRIX_COMMANDS | GCD | VERIFY | ZBASIS, "method", "M", "the algorithm (auto)",
     .set = set_method, .choice = method_choice},
    {GROUP_PROBLEM, SOLVE | KERNEL | HNF | SNF | GCD | VERIFY | ZBASIS, "reduce", NULL,
     "a short answer: LLL-reduced kernel, small solution and transforms", FLAG(DIOPH_REDUCE)},
    {GROUP_PROBLEM, SOLVE | KERNEL | VERIFY | ZBASIS, "canonical", NULL,
     "the one answer that every method agrees on: kernel in Hermite form", FLAG(DIOPH_CANONICAL)},
    {GROUP_PROBLEM, SOLVE | VERIFY, "certificate", NULL, "prove that an unsolvable system is so",
     FLAG(DIOPH_CERTIFICATE)},
    {GROUP_PROBLEM, SOLVE | VERIFY, "rational", NULL, "solve over the rationals",
     FLAG(DIOPH_RATIONAL)},
    {GROUP_PROBLEM, SOLVE | SEARCH | VERIFY, "rhs", "FILE",
     "right-hand sides for a file that holds only A", STRING(rhs)},
    {GROUP_PROBLEM, SOLVE | KERNEL | SEARCH | VERIFY, "modulus", "Q",
     "the equations hold modulo Q, or a comma list with one for each row", STRING(modulus)},
    {GROUP_PROBLEM, HNF | SNF | VERIFY, "transform", NULL, "give the unimodular transforms too",
     FLAG(DIOPH_TRANSFORM)},
    {GROUP_PROBLEM, HNF | VERIFY, "columns", NULL, "the column form H = A U", FLAG(DIOPH_COLUMNS)},
    {GROUP_PROBLEM, HNF | VERIFY, "bradley-signs", NULL,
     "reduced entries lie in (-pivot, 0], as in Bradley's paper", FLAG(DIOPH_BRADLEY_SIGNS)},
    {GROUP_PROBLEM, SOLVE | KERNEL | HNF | SNF, "bradley-classical", NULL,
     "method bradley uses the classical subroutine-row", FLAG(DIOPH_BRADLEY_CLASSICAL)},
    {GROUP_PROBLEM, READING & ~(DET | INVERSE), "delta", "D", "the LLL parameter (0.99)",
     .set = set_delta},
    {GROUP_PROBLEM, SEARCH | VERIFY, "lower", "L",
     "one lower bound for all unknowns, or a comma list; -inf for none", STRING(lower)},
    {GROUP_PROBLEM, SEARCH | VERIFY, "upper", "U",
     "one upper bound for all unknowns, or a comma list; inf for none", STRING(upper)},
    {GROUP_PROBLEM, SEARCH | VERIFY, "first", NULL, "one solution (the default)", GOAL(GOAL_FIRST)},
    {GROUP_PROBLEM, SEARCH | VERIFY, "all", NULL, "every solution, as it is found", GOAL(GOAL_ALL)},
    {GROUP_PROBLEM, SEARCH | VERIFY, "count", NULL, "only the number of solutions",
     GOAL(GOAL_COUNT)},
    {GROUP_PROBLEM, SEARCH | VERIFY, "shortest", NULL, "a solution of least Euclidean norm",
     GOAL(GOAL_SHORTEST)},
    {GROUP_PROBLEM, GENERATE, "count", "K", "how many systems (1)", COUNT(count)},
    {GROUP_PROBLEM, GENERATE, "range", "R",
     "entries lie in [-R, R], or in [LOW, HIGH] for LOW,HIGH (100)", STRING(range)},
    {GROUP_PROBLEM, GENERATE, "seed", "S", "the same seed gives the same systems (1)", COUNT(seed)},
    {GROUP_PROBLEM, REFORMULATE, "map", "FILE", "where the substitution is kept (OUT.map)",
     STRING(map)},
    {GROUP_PROBLEM, REFORMULATE, "solution", "FILE",
     "turn a solver's answer back into the original variables", STRING(solution)},
    {GROUP_PROBLEM, ZBASIS, "precision", "P", "ignored, since every answer is exact",
     .set = set_nothing, .letter = 'p'},

    {GROUP_OUTPUT, EVERY & ~ZBASIS, "json", NULL, "one line of JSON for each system",
     .set = set_form},
    {GROUP_OUTPUT, ANSWERING, "output", "FORM", "the form of the answers (text)", .set = set_form,
     .choice = form_choice},
    {GROUP_OUTPUT, ANSWERING & ~SEARCH, "part", "KEY",
     "the JSON key whose matrix a matrix form holds", STRING(part)},
    {GROUP_OUTPUT, EVERY & ~ZBASIS, "output-file", "FILE",
     "write here, replacing the file only when all is done", STRING(output_path), .letter = 'o'},
    {GROUP_OUTPUT, SOLVE | KERNEL, "resume", NULL,
     "continue the interrupted --json batch in the file that -o names", SWITCH(resume)},
    {GROUP_OUTPUT, READING, "stats", NULL,
     "end standard error with a line of JSON: times and counts", SWITCH(stats)},
    {GROUP_OUTPUT, EVERY, "quiet", NULL, "no remarks or progress on standard error, only errors",
     SWITCH(quiet), .letter = 'q'},

    {GROUP_RUNNING, EVERY, "threads", "N", "how many threads (the cores that the process may use)",
     .set = set_threads},
    {GROUP_RUNNING, EVERY, "time-limit", "SECONDS",
     "stop the run after this long, with status 3; 0 is never", .set = set_time_limit},
    {GROUP_RUNNING, EVERY, "memory-limit", "BYTES",
     "the most memory for the process (90% of the machine or container)", .set = set_memory_limit},
    {GROUP_RUNNING, READING, "min-width", "W", "start at this width; gmp is the bignum-only code",
     .set = set_width, .choice = width_choice},
    {GROUP_RUNNING, READING, "isa", "SET", "force a kernel set", .set = set_isa,
     .choice = isa_choice},
    {GROUP_RUNNING, EVERY, "help", NULL, "show the help", SWITCH(help), .letter = 'h'},
    {GROUP_RUNNING, EVERY, "version", NULL, "show the version", SWITCH(version)},
};

bool option_at(option *out, size_t i)
{
    size_t own = sizeof options / sizeof *options;
    if (i < own) {
        *out = options[i];
        return true;
    }
    const read_flag *flag = &read_flags[i - own];
    if (!flag->name)
        return false;
    *out = (option){GROUP_INPUT,          READING,          flag->name, flag->argument, flag->help,
                    .set = set_read_flag, .detail = i - own};
    if (!strcmp(flag->name, "format")) {
        out->help = "name the input format rather than detect it";
        out->choice = format_choice;
    }
    return true;
}

void put_choices(text *out, const option *which, const char *separator)
{
    if (which->choice) {
        for (size_t i = 0; which->choice(i); i++)
            put_format(out, "%s%s", i ? separator : "", which->choice(i));
    } else if (which->argument && strchr(which->argument, '|')) {
        for (const char *at = which->argument; *at; at++)
            *at == '|' ? put(out, separator) : put_char(out, *at);
    }
}

bool option_apply(settings *out, const option *which, const char *value, failure *why)
{
    /* The readers know further spellings of their own values. */
    if (which->choice && which->group != GROUP_INPUT && chosen(which, value) == SIZE_MAX) {
        text list = {0};
        put_choices(&list, which, ", ");
        fail(why, OUTCOME_BAD, "--%s '%s': expected one of %.*s", which->name, value,
             (int)list.size, list.data);
        text_release(&list);
        return false;
    }
    const char *expected = which->set(out, which, value);
    if (expected && value)
        return fail(why, OUTCOME_BAD, "--%s '%s': expected %s", which->name, value, expected);
    return !expected || fail(why, OUTCOME_BAD, "--%s: expected %s", which->name, expected);
}
