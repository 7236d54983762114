#include "tools/program/commands.h"

#include "tools/program/batch.h"
#include "tools/program/search.h"
#include "tools/program/writers.h"

#include <dioph/congruence.h>
#include <dioph/forms.h>
#include <dioph/gcd.h>
#include <dioph/lll.h>
#include <dioph/rational.h>

static dioph_status solve(dioph_context *ctx, dioph_result *result, const linear_system *system)
{
    const dioph_matrix *b = system->has_b ? system->b : NULL;
    if (system->has_moduli)
        return dioph_solve_mod(ctx, result, system->a, b, system->moduli);
    return dioph_solve(ctx, result, system->a, b);
}

static dioph_status kernel(dioph_context *ctx, dioph_result *result, const linear_system *system)
{
    if (system->has_moduli)
        return dioph_solve_mod(ctx, result, system->a, NULL, system->moduli);
    return dioph_kernel(ctx, result, system->a);
}

#define ON_THE_MATRIX(name)                                                                        \
    static dioph_status name(dioph_context *ctx, dioph_result *result,                             \
                             const linear_system *system)                                          \
    {                                                                                              \
        return dioph_##name(ctx, result, system->a);                                               \
    }

ON_THE_MATRIX(hnf)
ON_THE_MATRIX(snf)
ON_THE_MATRIX(lll)
ON_THE_MATRIX(gcd)
ON_THE_MATRIX(det)
ON_THE_MATRIX(inverse)

static const answer_key solve_keys[] = {
    {"particular", DIOPH_PART_PARTICULAR, SHAPE_VECTOR, true},
    {"denominator", DIOPH_PART_DENOMINATOR, SHAPE_SCALAR, false},
    {"kernel", DIOPH_PART_KERNEL, SHAPE_MATRIX, true},
    {"certificate", DIOPH_PART_CERTIFICATE, SHAPE_VECTOR, false},
    {0},
};
static const answer_key kernel_keys[] = {
    {"kernel", DIOPH_PART_KERNEL, SHAPE_MATRIX, true},
    {0},
};
/* The one transform of a Hermite form is U, on whichever side it stands. */
static const answer_key hnf_keys[] = {
    {"hnf", DIOPH_PART_MATRIX, SHAPE_MATRIX, false},
    {"U", DIOPH_PART_LEFT, SHAPE_MATRIX, false},
    {"U", DIOPH_PART_RIGHT, SHAPE_MATRIX, false},
    {0},
};
static const answer_key snf_keys[] = {
    {"snf", DIOPH_PART_MATRIX, SHAPE_VECTOR, false},
    {"U", DIOPH_PART_LEFT, SHAPE_MATRIX, false},
    {"V", DIOPH_PART_RIGHT, SHAPE_MATRIX, false},
    {0},
};
static const answer_key lll_keys[] = {
    {"basis", DIOPH_PART_MATRIX, SHAPE_MATRIX, true},
    {0},
};
static const answer_key gcd_keys[] = {
    {"gcd", DIOPH_PART_SCALAR, SHAPE_SCALAR, false},
    {"multipliers", DIOPH_PART_MATRIX, SHAPE_VECTOR, false},
    {0},
};
static const answer_key det_keys[] = {
    {"det", DIOPH_PART_SCALAR, SHAPE_SCALAR, false},
    {0},
};
static const answer_key inverse_keys[] = {
    {"numerators", DIOPH_PART_MATRIX, SHAPE_MATRIX, false},
    {"denominator", DIOPH_PART_DENOMINATOR, SHAPE_SCALAR, false},
    {0},
};

const command commands[] = {
    {SOLVE, "solve", "[FILE...]", "all integer x with A x = b",
     "echo '5x - 7y - 2z + 6w = 6' | dioph solve\n"
     "dioph solve --reduce --json system.dat\n"
     "dioph solve matrix.mtx --rhs b.txt --modulus 12\n",
     .run = run_batch, .compute = solve, .write_text = write_solution_text, .keys = solve_keys,
     .has_rank = true},
    {KERNEL, "kernel", "[FILE...]", "a basis of the integer kernel",
     "echo '[[1, 2, 3], [4, 5, 6]]' | dioph kernel\n"
     "dioph kernel network.mtx --output matrixmarket -o cycles.mtx\n",
     .run = run_batch, .compute = kernel, .write_text = write_basis_text, .keys = kernel_keys,
     .has_rank = true},
    {HNF, "hnf", "[FILE...]", "the Hermite form H = U A",
     "echo '[[5, 8, 12], [0, 0, 1]]' | dioph hnf --transform\n", .run = run_batch, .compute = hnf,
     .write_text = write_form_text, .keys = hnf_keys, .has_rank = true},
    {SNF, "snf", "[FILE...]", "the Smith form D = U A V",
     "echo '[[2, 4], [6, 8]]' | dioph snf --json\n", .run = run_batch, .compute = snf,
     .write_text = write_form_text, .keys = snf_keys, .has_rank = true},
    {LLL, "lll", "[FILE...]", "a reduced basis of the lattice that the rows generate",
     "echo '[[1, 0, 1345], [0, 1, 35]]' | dioph lll\n", .run = run_batch, .compute = lll,
     .write_text = write_basis_text, .keys = lll_keys, .has_rank = true},
    {GCD, "gcd", "N...", "the greatest common divisor, with small multipliers",
     "dioph gcd 424 444 -932 22347\n", .run = run_gcd, .compute = gcd, .write_text = write_gcd_text,
     .keys = gcd_keys},
    {DET, "det", "[FILE...]", "the exact determinant", "echo '[[2, 4], [6, 8]]' | dioph det\n",
     .run = run_batch, .compute = det, .write_text = write_det_text, .keys = det_keys},
    {INVERSE, "inverse", "[FILE...]", "the exact inverse",
     "echo '[[2, 4], [6, 8]]' | dioph inverse\n", .run = run_batch, .compute = inverse,
     .write_text = write_inverse_text, .keys = inverse_keys},
    {SEARCH, "search", "[FILE...]", "solutions with lower <= x <= upper",
     "echo '6a + 9b + 20c = 44' | dioph search --all --lower 0\n"
     "dioph search --count market-split.dat\n",
     .run = run_search},
    {REFORMULATE, "reformulate", "MODEL -o OUT",
     "an LP or MPS model with its integer equalities eliminated",
     "dioph reformulate model.lp -o easier.lp\n"
     "dioph reformulate --map easier.lp.map --solution easier.sol\n",
     .prepare = prepare_reformulate, .run = run_reformulate},
    {VERIFY, "verify", "FILE... ANSWER", "whether --json answers are right and complete",
     "dioph solve --json system.dat | dioph verify system.dat -\n", .prepare = prepare_verify,
     .run = run_verify},
    {GENERATE, "generate", "M N", "seeded random solvable systems",
     "dioph generate 16 32 --count 1000 | dioph solve --json --stats -o answers.jsonl\n",
     .run = run_generate},
    {ZBASIS, "zbasis", "PROJECT", "read PROJECT.mat and write PROJECT.lat, as 4ti2 does",
     "dioph zbasis -q project\n", .prepare = prepare_zbasis, .run = run_batch, .compute = kernel,
     .keys = kernel_keys},
    {0},
};

const command *command_named(const char *name)
{
    for (const command *each = commands; each->name; each++)
        if (!strcmp(each->name, name))
            return each;
    return NULL;
}
