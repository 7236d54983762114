#include "tools/program/writers.h"

void put_name(text *out, const linear_system *system, size_t col)
{
    if (system->names) {
        put(out, system->names[col]);
    } else {
        put_char(out, 'x');
        put_count(out, col + 1);
    }
}

void write_heading(text *out, const job *done, const settings *asked)
{
    bool one_line =
        asked->form == FORM_JSON || asked->form == FORM_PARI || asked->form == FORM_BRACKETS;
    if (done->index && !one_line)
        put_char(out, '\n');
    if (asked->form != FORM_TEXT || asked->operand_count < 2 || !done->system.file)
        return;
    put(out, "# ");
    for (const char *at = done->system.file; *at; at++)
        put_char(out, (unsigned char)*at < ' ' ? '?' : *at);
    put_format(out, ":%zu\n", done->system.line);
}

/* The part asked for; by default the main one, and for solve the solution above the kernel. A part
 * that the answer lacks is a matrix with no rows. */
static void write_part(text *out, const job *done, const settings *asked)
{
    const answer_key *keys = asked->command->keys;
    const dioph_matrix *pieces[2];
    matrix_stack stack = {pieces, 0, dioph_matrix_cols(done->system.a), NULL};
    for (const answer_key *key = keys; key->name; key++) {
        if (asked->part ? strcmp(asked->part, key->name) != 0 : key > keys && !key->of_unknowns)
            continue;
        if (key->of_unknowns)
            stack.unknowns = &done->system;
        const dioph_matrix *part = dioph_result_part(done->result, key->part);
        if (part) {
            pieces[stack.count++] = part;
            stack.cols = dioph_matrix_cols(part);
        }
    }
    write_stack(out, &stack, asked->form);
}

void write_answer(text *out, const job *done, const settings *asked)
{
    write_heading(out, done, asked);
    if (asked->form == FORM_JSON)
        write_json(out, done, asked);
    else if (asked->form == FORM_TEXT)
        asked->command->write_text(out, done, asked);
    else
        write_part(out, done, asked);
}
