#include "tools/models/decimal.h"
#include "tools/models/load.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { ESCAPE = '`', MOST_FIELDS = 6 };

typedef enum mps_section {
    SECTION_OTHER,
    SECTION_VALUES,
    SECTION_BOUNDS,
    SECTION_SENSE
} mps_section;

typedef struct copier {
    guard *work;
    spool out;
    size_t line;
    mps_section section;
} copier;

static void check_number(const copier *copy, span text)
{
    if (!decimal_survives(text))
        guard_fail(copy->work, READ_BAD, copy->line,
                   "a double does not hold '%s' exactly, and solvers would round it",
                   text_excerpt(text).text);
}

static const char *skip_number(const char *at)
{
    at = skip_digits(at);
    at = skip_digits(at + (*at == '.'));
    if (*at != 'e' && *at != 'E')
        return at;
    const char *digits = at + 1 + (at[1] == '+' || at[1] == '-');
    return is_digit(*digits) ? skip_digits(digits) : at;
}

/* GLPK takes neither square brackets nor anything beyond ASCII in a name. */
static const char *copy_name(FILE *file, const char *at)
{
    for (size_t open = 0; !strchr(" \t\r\n+-<>=:\\*^", *at) && (*at != ']' || open); at++) {
        open += (size_t)((*at == '[') - (*at == ']'));
        if ((unsigned char)*at >= 0x80 || *at == '[' || *at == ']' || *at == ESCAPE)
            fprintf(file, "%c%02x", ESCAPE, (unsigned char)*at);
        else
            fputc(*at, file);
    }
    return at;
}

void spool_restore_name(char out[NAME_SIZE], const char *name)
{
    for (; *name; name++) {
        bool escaped = name[0] == ESCAPE && name[1] && name[2];
        *out++ = (char)(escaped ? strtol((char[]){name[1], name[2], '\0'}, NULL, 16) : *name);
        name += escaped ? 2 : 0;
    }
    *out = '\0';
}

static void copy_lp_line(const copier *copy, span line)
{
    for (const char *at = line.begin; at < line.end && *at != '\\';) {
        if (is_digit(*at) || *at == '.') {
            span number = {at, skip_number(at)};
            check_number(copy, number);
            fwrite(at, 1, span_length(number), copy->out.file);
            at = number.end;
        } else if (is_letter(*at) || *at == ESCAPE) {
            at = copy_name(copy->out.file, at);
        } else {
            fputc(*at++, copy->out.file);
        }
    }
}

static size_t split_fields(span fields[MOST_FIELDS], span line)
{
    size_t count = 0;
    for (const char *at = skip_blanks(line.begin); at < line.end && count < MOST_FIELDS;) {
        if (*at == '$' && count >= 3)
            break;
        fields[count] = (span){at, at + strcspn(at, " \t\r\n")};
        at = skip_blanks(fields[count++].end);
    }
    return count;
}

static void note_bound(const copier *copy, const span *fields, size_t count)
{
    bool valued = span_is(fields[0], "LO UP FX LI UI") || count > 3;
    if (count < 2U + valued)
        return;
    if (valued)
        check_number(copy, fields[count - 1]);
    span name = fields[count - 1 - valued];
    char text[NAME_SIZE];
    snprintf(text, sizeof text, "%.*s", (int)span_length(name), name.begin);
    int column = glp_find_col(copy->out.bounded, text);
    if (!column) {
        column = glp_add_cols(copy->out.bounded, 1);
        glp_set_col_name(copy->out.bounded, column, text);
    }
    if (span_is(fields[0], "UP FX UI BV"))
        glp_set_col_kind(copy->out.bounded, column, GLP_IV);
}

static void copy_mps_line(copier *copy, span line)
{
    span fields[MOST_FIELDS];
    size_t count = *line.begin == '*' ? 0 : split_fields(fields, line);
    bool heads = count && !is_blank(*line.begin) && !span_starts(fields[0], "MAX MIN");
    if (heads)
        copy->section = span_is(fields[0], "COLUMNS RHS RANGES") ? SECTION_VALUES
                        : span_is(fields[0], "BOUNDS")           ? SECTION_BOUNDS
                        : span_is(fields[0], "OBJSENSE")         ? SECTION_SENSE
                                                                 : SECTION_OTHER;
    if (count == 0 || copy->section == SECTION_SENSE) {
        copy->out.maximise |= count && span_starts(fields[count - 1], "MAX");
        fputc('*', copy->out.file);
        return;
    }
    if (!heads && copy->section == SECTION_BOUNDS)
        note_bound(copy, fields, count);
    /* Names and values alternate, and a value is last. */
    for (size_t end = count; !heads && copy->section == SECTION_VALUES && end >= 2; end -= 2)
        check_number(copy, fields[end - 1]);
    fwrite(line.begin, 1, span_length(line), copy->out.file);
}

/* Lets the reader name the format, and refuses one that is not a model. */
static void expect_model(guard *work, reader *in)
{
    linear_system system = {0};
    read_status status = reader_next(in, &system);
    system_release(&system);
    if (status == READ_MODEL)
        return;
    if (status == READ_LIMIT || reader_format(in) == FORMAT_AUTO)
        guard_fail_as(work, status, in);
    guard_fail(work, READ_BAD, 0,
               "this is not an LP or MPS model; --format lp or --format mps says that it is");
}

spool spool_model(guard *work, reader *in)
{
    expect_model(work, in);
    copier copy = {.work = work,
                   .out = {.file = guard_temporary_file(work),
                           .is_lp = reader_format(in) == FORMAT_LP,
                           .bounded = glp_create_prob()}};
    glp_create_index(copy.out.bounded);
    read_status status;
    const char *text;
    size_t length;
    while ((status = reader_line(in, &text, &length)) == READ_OK) {
        span line = {text, text + length};
        copy.line++;
        if (span_starts(line, "```"))
            line = (span){line.end, line.end};
        if (copy.out.is_lp)
            copy_lp_line(&copy, line);
        else
            copy_mps_line(&copy, line);
        fputc('\n', copy.out.file);
    }
    if (status != READ_END)
        guard_fail_as(work, status, in);
    if (fflush(copy.out.file) != 0 || ferror(copy.out.file))
        guard_fail(work, READ_LIMIT, 0, "cannot write a temporary file: %s", strerror(errno));
    return copy.out;
}
