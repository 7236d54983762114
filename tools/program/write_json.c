#include "tools/program/writers.h"

void put_json_string(text *out, const char *string)
{
    put_char(out, '"');
    for (const char *at = string; *at; at++) {
        if (*at == '"' || *at == '\\')
            put_char(out, '\\');
        if ((unsigned char)*at < ' ')
            put_format(out, "\\u%04x", (unsigned)*at);
        else
            put_char(out, *at);
    }
    put_char(out, '"');
}

void put_json_row(text *out, const dioph_matrix *matrix, size_t row)
{
    put_char(out, '[');
    put_row(out, matrix, row, ",");
    put_char(out, ']');
}

void put_json_names(text *out, const linear_system *system)
{
    if (!system->names)
        return;
    put(out, ",\"names\":[");
    for (size_t j = 0; j < dioph_matrix_cols(system->a); j++) {
        if (j)
            put_char(out, ',');
        put_json_string(out, system->names[j]);
    }
    put_char(out, ']');
}

static void put_value(text *out, const dioph_matrix *value, key_shape shape)
{
    if (shape == SHAPE_SCALAR) {
        put_entry(out, value, 0, 0);
    } else if (shape == SHAPE_VECTOR) {
        put_json_row(out, value, 0);
    } else {
        put_char(out, '[');
        for (size_t i = 0, rows = dioph_matrix_rows(value); i < rows; i++) {
            if (i)
                put_char(out, ',');
            put_json_row(out, value, i);
        }
        put_char(out, ']');
    }
}

static void put_parts(text *out, const dioph_result *result, const command *of)
{
    if (of->has_rank) {
        put(out, "\"rank\":");
        put_count(out, dioph_result_rank(result));
    }
    for (const answer_key *key = of->keys; key->name; key++) {
        const dioph_matrix *part = dioph_result_part(result, key->part);
        if (!part)
            continue;
        if (of->has_rank || key > of->keys)
            put_char(out, ',');
        put_char(out, '"');
        put(out, key->name);
        put(out, "\":");
        put_value(out, part, key->shape);
    }
}

static void put_solution(text *out, const dioph_result *result, const command *solve)
{
    const dioph_matrix *certificate = dioph_result_part(result, DIOPH_PART_CERTIFICATE);
    if (dioph_result_solvable(result)) {
        put(out, "\"status\":\"solved\",");
        put_parts(out, result, solve);
    } else if (certificate) {
        put(out, "\"status\":\"unsolvable\",\"certificate\":{\"numerators\":");
        put_json_row(out, certificate, 0);
        put(out, ",\"denominator\":");
        put_entry(out, dioph_result_part(result, DIOPH_PART_DENOMINATOR), 0, 0);
        put_char(out, '}');
    } else {
        put(out, "\"status\":\"unsolvable\"");
    }
    put(out, ",\"method\":\"");
    put(out, dioph_method_name(dioph_result_method(result)));
    put(out, "\",\"width\":\"");
    put(out, dioph_width_name(dioph_result_width(result)));
    put_char(out, '"');
}

void write_json(text *out, const job *done, const settings *asked)
{
    const command *of = asked->command;
    uint32_t flags = asked->library.flags;
    put_char(out, '{');
    if (done->status == DIOPH_ERR_SINGULAR)
        put(out, "\"status\":\"singular\"");
    else if (of->id == SOLVE)
        put_solution(out, done->result, of);
    else
        put_parts(out, done->result, of);

    /* These change what the answer means, so verify must see them. */
    if (flags & DIOPH_RATIONAL)
        put(out, ",\"rational\":true");
    if (flags & DIOPH_COLUMNS)
        put(out, ",\"columns\":true");
    if (flags & DIOPH_BRADLEY_SIGNS)
        put(out, ",\"bradley_signs\":true");
    if (of->keys->of_unknowns)
        put_json_names(out, &done->system);
    put(out, "}\n");
}
