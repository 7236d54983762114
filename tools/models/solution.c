/* Solvers' answers: glpsol's -w file, which numbers the columns, and any listing in which a value
 * follows each name, as in glpsol's -o report and the files of CBC, HiGHS, SCIP and Gurobi. */
#include "tools/models/decimal.h"
#include "tools/models/map.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 8 };

/* Ten times the integer tolerance that solvers default to. */
static const double tolerance = 1e-4;

typedef struct solution {
    guard *work;
    glp_prob *columns;
    mpq_t *values;
    bool *given;
    int given_count;
    size_t line;
    size_t value_word;  /* in a line "j INDEX ..." of glpsol -w; 0 for a listing */
    int pending;        /* a column whose long name had a line to itself */
    bool has_objective; /* so a listing without any names is the zero solution */
} solution;

static size_t split_words(span words[MOST_WORDS], span line)
{
    static const char separators[] = " \t=:\"\r\n";
    size_t count = 0;
    for (const char *at = line.begin; at < line.end && count < MOST_WORDS; at++) {
        span word = {at, at + strcspn(at, separators)};
        if (span_length(word))
            words[count++] = word;
        at = word.end;
    }
    return count;
}

static void round_to_integer(const solution *answer, int column, span text, bool padded)
{
    mpq_ptr value = answer->values[column], excess = answer->values[0];
    const char *name = glp_get_col_name(answer->columns, column);
    if (padded)
        guard_fail(answer->work, READ_BAD, answer->line,
                   "the value %s of %s may have lost digits; glpsol keeps more with -w than -o",
                   text_excerpt(text).text, name);
    mpq_set_ui(excess, 1, 2);
    mpq_add(excess, excess, value);
    mpz_fdiv_q(mpq_numref(excess), mpq_numref(excess), mpq_denref(excess));
    mpz_set_ui(mpq_denref(excess), 1);
    mpq_swap(excess, value);
    mpq_sub(excess, excess, value);
    if (fabs(mpq_get_d(excess)) > tolerance)
        guard_fail(answer->work, READ_BAD, answer->line, "%s is %s, which is not an integer", name,
                   text_excerpt(text).text);
}

/* The first value counts: HiGHS lists the names again with their duals. */
static bool take_value(solution *answer, int column, span text)
{
    bool padded;
    if (answer->given[column])
        return true;
    if (!decimal_parse(answer->values[column], &padded, text))
        return false;
    if (glp_get_col_kind(answer->columns, column) != GLP_CV)
        round_to_integer(answer, column, text, padded);
    answer->given[column] = true;
    answer->given_count++;
    return true;
}

static _Noreturn void refuse_no_solution(const solution *answer)
{
    guard_fail(answer->work, READ_BAD, answer->line, "the solver found no solution to map back");
}

/* "s mip ROWS COLUMNS STATUS OBJECTIVE", or the like with bas or ipt. */
static void read_glpk_header(solution *answer, const span *words)
{
    if (strtol(words[3].begin, NULL, 10) != glp_get_num_cols(answer->columns))
        guard_fail(answer->work, READ_BAD, answer->line,
                   "this answer has %s columns, but the map's model has %d",
                   text_excerpt(words[3]).text, glp_get_num_cols(answer->columns));
    if (!span_is(words[4], "o f"))
        refuse_no_solution(answer);
    answer->value_word = span_is(words[1], "bas") ? 3 : 2;
}

static void read_glpk_line(solution *answer, const span *words, size_t count)
{
    if (count == 0 || !span_is(words[0], "j"))
        return;
    long column = count > answer->value_word ? strtol(words[1].begin, NULL, 10) : 0;
    if (column < 1 || column > glp_get_num_cols(answer->columns) ||
        !take_value(answer, (int)column, words[answer->value_word]))
        guard_fail(answer->work, READ_BAD, answer->line, "expected a column and its value");
}

static int find_column(const solution *answer, span word)
{
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)span_length(word), word.begin);
    return glp_find_col(answer->columns, name);
}

/* A name is first on its line, or after its number. A status mark may precede the value. */
static void read_listing_line(solution *answer, const span *words, size_t count)
{
    size_t at = 0;
    int column = answer->pending;
    if (!column && count) {
        at = count > 1 && is_digit(*words[0].begin);
        column = find_column(answer, words[at++]);
    }
    answer->pending = at == count ? column : 0;
    if (column && at < count) {
        at += at + 1 < count && span_is(words[at], "* B NL NU NF NS");
        if (take_value(answer, column, words[at]))
            return;
    }
    for (size_t k = 0; k < count && !answer->given_count; k++) {
        if (span_is(words[k], "infeasible unbounded undefined empty"))
            refuse_no_solution(answer);
        answer->has_objective |= span_is(words[k], "objective");
    }
}

mpq_t *solution_read(guard *work, glp_prob *columns, const char *path)
{
    int n = glp_get_num_cols(columns);
    solution answer = {
        .work = work, .columns = columns, .values = guard_rationals(work, (size_t)n)};
    answer.given = guard_array(work, (size_t)n, sizeof(bool));
    reader *in = guard_reader(work, path);
    read_status status;
    const char *text;
    size_t length, listed = 0;
    while ((status = reader_line(in, &text, &length)) == READ_OK) {
        span words[MOST_WORDS];
        size_t count = split_words(words, (span){text, text + length});
        answer.line++;
        listed += answer.has_objective && count > 1;
        if (count > 4 && span_is(words[0], "s") && span_is(words[1], "mip bas ipt"))
            read_glpk_header(&answer, words);
        else if (answer.value_word)
            read_glpk_line(&answer, words, count);
        else if (count < 2 || !span_is(words[0], "c") || *words[1].end != ':')
            read_listing_line(&answer, words, count);
    }
    if (status != READ_END)
        guard_fail_as(work, status, in);
    if (answer.value_word && answer.given_count < n)
        guard_fail(work, READ_BAD, answer.line, "the answer ends after %d of %d columns",
                   answer.given_count, n);
    if (answer.given_count == 0 && (!answer.has_objective || listed))
        guard_fail(work, READ_BAD, 0, "found no value for any column of the map's model");
    return answer.values;
}
