#include "tests/models/harness.h"

#include <glpk.h>
#include <string.h>

read_status reformulate_text(model_report *report, const char *text, const char *out_name)
{
    dioph_context *ctx = context_with((dioph_options){.flags = DIOPH_REDUCE});
    reader *in = reader_open_memory("model", text, strlen(text), &(read_options){0});
    FILE *out = fopen(out_name, "w"), *map = fopen("out.map", "w");
    CHECK(in && out && map);
    read_status status = model_reformulate(report, ctx, out, out_name, map, in);
    describe("%s\n%s", report->message, text);
    CHECK(fclose(out) == 0 && fclose(map) == 0);
    reader_close(in);
    dioph_context_free(ctx);
    return status;
}

bool solve_file(double *optimum, const char *name)
{
    glp_term_out(GLP_OFF);
    glp_prob *model = glp_create_prob();
    CHECK((strstr(name, ".lp") ? glp_read_lp(model, NULL, name)
                               : glp_read_mps(model, GLP_MPS_FILE, NULL, name)) == 0);
    CHECK(glp_simplex(model, NULL) == 0);
    CHECK(glp_get_status(model) == GLP_NOFEAS || glp_intopt(model, NULL) == 0);
    bool solved = glp_mip_status(model) == GLP_OPT;
    *optimum = glp_mip_obj_val(model);
    CHECK(glp_write_mip(model, "out.sol") == 0 && glp_print_mip(model, "out.txt") == 0);
    glp_free_env();
    return solved;
}

const char *map_back(const char *solution_name, bool json)
{
    static char text[4096];
    static model_report report;
    FILE *out = fmemopen(text, sizeof text, "w");
    read_status status = model_map_back(&report, out, json, "out.map", solution_name);
    CHECK(fclose(out) == 0);
    return status == READ_OK ? text : report.message;
}
