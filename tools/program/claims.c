#include "tools/program/claims.h"

#include "tools/formats/json.h"
#include "tools/program/faults.h"
#include "tools/program/intake.h"

#include <stdlib.h>

enum {
    STATUS,
    GOAL,
    CERTIFICATE,
    RATIONAL,
    COLUMNS,
    BRADLEY_SIGNS,
    RANK,
    COUNT,
    SOLUTIONS,
    FIRST_PART,
    MOST_FIELDS = 32
};

struct claim_reader {
    reader *in;
    read_options options;
    failure *why;
    char status[16], goal[16];
    json_field fields[MOST_FIELDS], certificate[2];
    size_t field_count;
};

static json_field *field_named(claim_reader *in, const char *name)
{
    for (size_t i = 0; i < in->field_count; i++)
        if (!strcmp(in->fields[i].key, name))
            return &in->fields[i];
    return NULL;
}

static json_field number_field(const char *name)
{
    return (json_field){.key = name, .matrix = must_have(dioph_matrix_new(0, 0))};
}

static claim_reader *claims_new(const read_options *limits, failure *why)
{
    claim_reader *in = must_allocate(1, sizeof *in);
    *in = (claim_reader){
        .options = {.portable = limits->portable,
                    .max_dimension = limits->max_dimension,
                    .max_digits = limits->max_digits,
                    .max_depth = limits->max_depth,
                    .max_memory = limits->max_memory},
        .why = why,
        .fields =
            {
                [STATUS] = {.key = "status", .text = in->status, .capacity = sizeof in->status},
                [GOAL] = {.key = "goal", .text = in->goal, .capacity = sizeof in->goal},
                [CERTIFICATE] = {.key = "certificate",
                                 .members = in->certificate,
                                 .member_count = 2},
                [RATIONAL] = {.key = "rational"},
                [COLUMNS] = {.key = "columns"},
                [BRADLEY_SIGNS] = {.key = "bradley_signs"},
                [RANK] = number_field("rank"),
                [COUNT] = number_field("count"),
                [SOLUTIONS] = number_field("solutions"),
            },
        .certificate = {number_field("numerators"), number_field("denominator")},
        .field_count = FIRST_PART,
    };
    for (const command *each = commands; each->name; each++)
        for (const answer_key *key = each->keys; key && key->name; key++)
            if (!field_named(in, key->name))
                in->fields[in->field_count++] = number_field(key->name);
    return in;
}

claim_reader *claims_open(const char *path, const read_options *limits, failure *why)
{
    claim_reader *in = claims_new(limits, why);
    in->in = open_reader(path, &in->options);
    return in;
}

claim_reader *claims_open_line(const char *line, const read_options *limits, failure *why)
{
    claim_reader *in = claims_new(limits, why);
    in->in = must_have(reader_open_memory("", line, strlen(line), &in->options));
    return in;
}

void claims_close(claim_reader *in)
{
    for (size_t i = 0; i < in->field_count; i++)
        dioph_matrix_free(in->fields[i].matrix);
    dioph_matrix_free(in->certificate[0].matrix);
    dioph_matrix_free(in->certificate[1].matrix);
    reader_close(in->in);
    free(in);
}

const char *claims_name(const claim_reader *in)
{
    return reader_name(in->in);
}

static bool is_set(const json_field *field)
{
    return field->present && field->is_true;
}

static bool has_status(const claim_reader *in, const char *status)
{
    return in->fields[STATUS].present && !strcmp(in->status, status);
}

/* An empty list is no rows where rows are expected. */
static const dioph_matrix *value_of(json_field *field, key_shape shape)
{
    if (!field->present)
        return NULL;
    if (shape == SHAPE_MATRIX && field->depth == 1 && !dioph_matrix_cols(field->matrix))
        must_succeed(dioph_matrix_reset(field->matrix, 0, 0));
    return field->matrix;
}

/* The command is told by the keys. */
static const command *answered_command(claim_reader *in)
{
    if (in->fields[COUNT].present || in->fields[SOLUTIONS].present)
        return command_named("search");
    if (has_status(in, "solved") || has_status(in, "unsolvable"))
        return command_named("solve");
    if (has_status(in, "singular"))
        return command_named("inverse");
    for (const command *each = commands; each->name; each++)
        if (each->keys && field_named(in, each->keys->name)->present)
            return each;
    return NULL;
}

static void fill_parts(claim_reader *in, stated_answer *out)
{
    dioph_claim *claim = &out->claim;
    const dioph_matrix **places[] = {
        [DIOPH_PART_PARTICULAR] = &claim->particular,
        [DIOPH_PART_KERNEL] = &claim->kernel,
        [DIOPH_PART_DENOMINATOR] = &claim->denominator,
        [DIOPH_PART_CERTIFICATE] = &claim->certificate,
        [DIOPH_PART_MATRIX] = &claim->matrix,
        [DIOPH_PART_LEFT] = &claim->left,
        [DIOPH_PART_RIGHT] = &claim->right,
        [DIOPH_PART_SCALAR] = &claim->scalar,
    };
    for (const answer_key *key = out->of->keys; key && key->name; key++)
        if (key->part != DIOPH_PART_CERTIFICATE)
            *places[key->part] = value_of(field_named(in, key->name), key->shape);
    if (in->fields[CERTIFICATE].present) {
        claim->certificate = value_of(&in->certificate[0], SHAPE_VECTOR);
        claim->denominator = value_of(&in->certificate[1], SHAPE_SCALAR);
        out->flags |= claim->unsolvable ? DIOPH_CERTIFICATE : 0;
    }
    out->count = value_of(&in->fields[COUNT], SHAPE_SCALAR);
    out->solutions = value_of(&in->fields[SOLUTIONS], SHAPE_MATRIX);
}

/* A rank that no matrix has becomes one that is merely wrong. */
static size_t stated_rank(const json_field *field)
{
    int64_t rank;
    if (!field->present)
        return DIOPH_RANK_UNSTATED;
    bool plausible =
        !field->depth && !dioph_matrix_get_i64(&rank, field->matrix, 0, 0) && rank >= 0;
    return plausible ? (size_t)rank : (size_t)INT64_MAX;
}

static bool refuse(claim_reader *in, size_t line, const char *cause)
{
    return fail(in->why, OUTCOME_BAD, "%s:%zu: %s", claims_name(in), line, cause);
}

bool claims_next(claim_reader *in, stated_answer *out)
{
    *out = (stated_answer){0};
    read_status status = reader_json_object(in->in, &out->line, in->fields, in->field_count);
    if (status)
        return status != READ_END && fail_in_reader(in->why, status, in->in);
    out->singular = has_status(in, "singular");
    if (in->fields[STATUS].present && !out->singular && !has_status(in, "solved") &&
        !has_status(in, "unsolvable"))
        return refuse(in, out->line, "its status says that this is not a finished answer");
    if (!(out->of = answered_command(in)))
        return refuse(in, out->line, "this is not a --json answer of dioph");
    out->flags = (is_set(&in->fields[RATIONAL]) ? DIOPH_RATIONAL : 0) |
                 (is_set(&in->fields[COLUMNS]) ? DIOPH_COLUMNS : 0) |
                 (is_set(&in->fields[BRADLEY_SIGNS]) ? DIOPH_BRADLEY_SIGNS : 0);
    for (search_goal goal = GOAL_FIRST; in->fields[GOAL].present && search_goal_name(goal); goal++)
        if (!strcmp(in->goal, search_goal_name(goal)))
            out->goal = goal;
    dioph_claim_init(&out->claim, sizeof out->claim, NULL);
    out->claim.unsolvable = has_status(in, "unsolvable");
    out->claim.rank = stated_rank(&in->fields[RANK]);
    fill_parts(in, out);
    return true;
}
