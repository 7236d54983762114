/* The models' interface in a build without GLPK. */
#include "tools/models/model.h"

static read_status refuse(model_report *report, const char *name)
{
    *report = (model_report){.infeasible = false};
    snprintf(report->message, sizeof report->message,
             "%s: LP and MPS models need GLPK, and this dioph was built without it; install "
             "libglpk-dev and configure with -DDIOPH_WITH_GLPK=ON",
             name);
    return READ_BAD;
}

read_status model_read_system(model_report *report, linear_system *out, reader *in)
{
    (void)out;
    return refuse(report, reader_name(in));
}

read_status model_reformulate(model_report *report, dioph_context *ctx, FILE *out,
                              const char *out_name, FILE *map, reader *in)
{
    (void)ctx;
    (void)out;
    (void)out_name;
    (void)map;
    return refuse(report, reader_name(in));
}

read_status model_map_back(model_report *report, FILE *out, bool json, const char *map_path,
                           const char *solution_path)
{
    (void)out;
    (void)json;
    (void)solution_path;
    return refuse(report, map_path);
}
