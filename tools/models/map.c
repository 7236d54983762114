/* A map is JSON Lines: first {"column", "integer"} for each column of the new model, then
 * {"variable", "constant", "columns", "coefficients"} for each original variable. */
#include "tools/models/map.h"

#include "tools/formats/json.h"
#include "tools/models/decimal.h"

static void write_string(FILE *out, const char *text)
{
    fputc('"', out);
    for (; *text; text++)
        fprintf(out, "%s%c", *text == '"' || *text == '\\' ? "\\" : "", *text);
    fputc('"', out);
}

static void unescape(char *text)
{
    char *out = text;
    for (const char *at = text; *at; at++) {
        at += at[0] == '\\' && at[1];
        *out++ = *at;
    }
    *out = '\0';
}

static void write_combination(guard *work, FILE *out, const substitution *change, size_t row,
                              mpz_ptr entry)
{
    const dioph_matrix *basis = change->basis;
    size_t count = dioph_matrix_cols(basis);
    guard_check(work, dioph_matrix_get_mpz(entry, change->particular, 0, row));
    gmp_fprintf(out, ",\"constant\":%Zd", entry);
    for (int coefficients = 0; coefficients < 2; coefficients++) {
        const char *comma = "";
        fputs(coefficients ? "],\"coefficients\":[" : ",\"columns\":[", out);
        for (size_t k = 0; (k = dioph_matrix_next_nonzero(basis, row, k)) < count; k++) {
            mpz_set_ui(entry, (unsigned long)change->first_y + k);
            if (coefficients)
                guard_check(work, dioph_matrix_get_mpz(entry, basis, row, k));
            gmp_fprintf(out, "%s%Zd", comma, entry);
            comma = ",";
        }
    }
    fputs("]}\n", out);
}

void map_write(guard *work, FILE *out, glp_prob *original, glp_prob *reduced,
               const substitution *change)
{
    mpz_ptr entry = mpq_numref(*guard_rationals(work, 0));
    for (int j = 1; j <= glp_get_num_cols(reduced); j++) {
        fputs("{\"column\":", out);
        write_string(out, glp_get_col_name(reduced, j));
        fprintf(out, ",\"integer\":%s}\n",
                glp_get_col_kind(reduced, j) == GLP_CV ? "false" : "true");
    }
    for (int j = 1; j <= glp_get_num_cols(original); j++) {
        fputs("{\"variable\":", out);
        write_string(out, glp_get_col_name(original, j));
        if (change->unknown_of[j])
            write_combination(work, out, change, change->unknown_of[j] - 1, entry);
        else
            fprintf(out, ",\"constant\":0,\"columns\":[%d],\"coefficients\":[1]}\n",
                    change->column_of[j]);
    }
}

enum { COLUMN, INTEGER, VARIABLE, CONSTANT, COLUMNS, COEFFICIENTS, FIELD_COUNT };

typedef struct map_job {
    FILE *out;
    bool json;
    const char *map_path, *solution_path;
    guard *work;
    reader *in;
    size_t line;
    json_field fields[FIELD_COUNT];
    char name[2 * NAME_SIZE];
} map_job;

static _Noreturn void refuse_map(const map_job *job)
{
    guard_fail(job->work, READ_BAD, job->line, "this is not a map that reformulate wrote");
}

static bool next_record(map_job *job)
{
    read_status status = reader_json_object(job->in, &job->line, job->fields, FIELD_COUNT);
    if (status != READ_OK && status != READ_END)
        guard_fail_as(job->work, status, job->in);
    unescape(job->name);
    return status == READ_OK;
}

static void evaluate(const map_job *job, mpq_ptr sum, mpq_t *values, int count)
{
    const json_field *fields = job->fields;
    for (int key = VARIABLE; key < FIELD_COUNT; key++)
        if (!fields[key].present)
            refuse_map(job);
    mpq_ptr term = values[0];
    mpq_set_ui(sum, 0, 1);
    if (dioph_matrix_get_mpz(mpq_numref(sum), fields[CONSTANT].matrix, 0, 0))
        refuse_map(job);
    for (size_t k = 0; k < dioph_matrix_cols(fields[COLUMNS].matrix); k++) {
        int64_t column;
        mpq_set_ui(term, 0, 1);
        if (dioph_matrix_get_i64(&column, fields[COLUMNS].matrix, 0, k) || column < 1 ||
            column > count ||
            dioph_matrix_get_mpz(mpq_numref(term), fields[COEFFICIENTS].matrix, 0, k))
            refuse_map(job);
        mpq_mul(term, term, values[column]);
        mpq_add(sum, sum, term);
    }
}

/* A value that is no integer is a continuous variable's, and as exact as the solver's double. */
static void print_value(const map_job *job, mpq_srcptr value, bool first)
{
    if (job->json) {
        fputs(first ? "" : ",", job->out);
        write_string(job->out, job->name);
        fputc(':', job->out);
    } else {
        fprintf(job->out, "%s ", job->name);
    }
    double nearest;
    if (mpz_cmp_ui(mpq_denref(value), 1) == 0)
        gmp_fprintf(job->out, "%Zd", mpq_numref(value));
    else
        fputs(decimal_print(decimal_to_double(&nearest, value) ? nearest : mpq_get_d(value)).text,
              job->out);
    fputs(job->json ? "" : "\n", job->out);
}

static void map_back(guard *work, void *data)
{
    static const char *const keys[FIELD_COUNT] = {"column",   "integer", "variable",
                                                  "constant", "columns", "coefficients"};
    map_job *job = data;
    job->work = work;
    job->in = guard_reader(work, job->map_path);
    for (int key = 0; key < FIELD_COUNT; key++)
        job->fields[key] = (json_field){.key = keys[key],
                                        .matrix = key >= CONSTANT ? guard_matrix(work, 0, 0) : NULL,
                                        .text = key == COLUMN || key == VARIABLE ? job->name : NULL,
                                        .capacity = sizeof job->name};
    glp_prob *columns = glp_create_prob();
    glp_create_index(columns);
    bool more, first = true;
    while ((more = next_record(job)) && job->fields[COLUMN].present) {
        int j = glp_add_cols(columns, 1);
        glp_set_col_name(columns, j, job->name);
        glp_set_col_kind(columns, j, job->fields[INTEGER].is_true ? GLP_IV : GLP_CV);
    }
    if (glp_get_num_cols(columns) == 0)
        refuse_map(job);
    guard_rename(work, job->solution_path);
    mpq_t *values = solution_read(work, columns, job->solution_path);
    guard_rename(work, job->map_path);
    mpq_ptr sum = *guard_rationals(work, 0);
    fputs(job->json ? "{" : "", job->out);
    for (; more; more = next_record(job), first = false) {
        evaluate(job, sum, values, glp_get_num_cols(columns));
        print_value(job, sum, first);
    }
    fputs(job->json ? "}\n" : "", job->out);
}

read_status model_map_back(model_report *report, FILE *out, bool json, const char *map_path,
                           const char *solution_path)
{
    map_job job = {.out = out, .json = json, .map_path = map_path, .solution_path = solution_path};
    return guard_run(report, map_path, map_back, &job);
}
