/* Reformulates, solves with GLPK and maps back, through files in the current folder. */
#ifndef DIOPH_TESTS_MODELS_HARNESS_H
#define DIOPH_TESTS_MODELS_HARNESS_H

#include "tests/formats/render.h"
#include "tools/models/model.h"

/* Writes `out_name`, which is out.lp or out.mps, and out.map. */
read_status reformulate_text(model_report *report, const char *text, const char *out_name);

/* Whether the model has an optimum. Writes glpsol's -w file to out.sol, and its -o to out.txt. */
bool solve_file(double *optimum, const char *name);

/* What mapping back prints, or the message of its failure; valid until the next call. */
const char *map_back(const char *solution_name, bool json);

void test_random_models(void);

#endif
