/* The files of a 4ti2 project; the rest is the kernel command. */
#include "tools/program/commands.h"

#include <unistd.h>

bool prepare_zbasis(settings *asked, failure *why)
{
    if (asked->operand_count != 1)
        return fail(why, OUTCOME_BAD, "zbasis needs one PROJECT, and reads PROJECT.mat");
    const char *project = asked->operands[0];
    size_t length = strlen(project);
    const char *matrix = settings_make_path(asked, project, length, ".mat");
    /* As in 4ti2, the matrix may also be in the file PROJECT itself. */
    if (!access(matrix, F_OK) || access(project, F_OK))
        asked->operands[0] = matrix;
    else if (length > 4 && !strcmp(project + length - 4, ".mat"))
        length -= 4;
    asked->output_path = settings_make_path(asked, project, length, ".lat");
    asked->form = FORM_4TI2;
    if (!asked->read.format)
        asked->read.format = FORMAT_4TI2;
    /* The tools that read the basis next work in machine words by default. */
    if (!asked->library.method && !(asked->library.flags & DIOPH_CANONICAL))
        asked->library.flags |= DIOPH_REDUCE;
    return true;
}
