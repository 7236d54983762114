/* The systems of all the input files in turn, as --rhs and --modulus complete them. */
#ifndef DIOPH_TOOLS_PROGRAM_INTAKE_H
#define DIOPH_TOOLS_PROGRAM_INTAKE_H

#include "tools/program/commands.h"

typedef struct intake {
    const settings *asked;
    command_id purpose;
    failure *why;
    read_options options;
    const char *const *paths;
    size_t paths_left;
    reader *in;
    bool (*before_wait)(void *data); /* as for reader_on_wait; the caller may set both */
    void *wait_data;
    uint64_t count; /* of systems given out */
    size_t slacks;  /* of the last system read */
    bool told_zero_b;

    system_bounds moduli;
    dioph_matrix *rhs;    /* one right-hand side in each row */
    size_t rhs_left;      /* of those still to go with `shared` */
    linear_system shared; /* the matrix that they belong to */
} intake;

/* No paths means standard input. `purpose` is the command that the systems are for. Whatever the
 * result, intake_close must follow. */
bool intake_open(intake *from, const settings *asked, command_id purpose, size_t path_count,
                 failure *why);
void intake_close(intake *from);

/* False at the end, and after a failure, which is then recorded. */
bool intake_next(intake *from, job *out);

/* A reader that stops with the run. */
reader *open_reader(const char *path, const read_options *options);

/* Records a read that failed, or the stop that ended it. */
bool fail_in_reader(failure *why, read_status status, const reader *in);

#endif
