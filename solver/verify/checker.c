#include "solver/verify/checker.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { FIRST_CLAIM_SIZE = offsetof(dioph_claim, scalar) + sizeof(dioph_matrix *) };

void dioph_claim_init(dioph_claim *claim, size_t size, const dioph_result *result)
{
    if (!claim)
        return;
    const dioph_claim known = {.size = size,
                               .unsolvable = result && !dioph_result_solvable(result) &&
                                             !dioph_result_part(result, DIOPH_PART_MATRIX) &&
                                             !dioph_result_part(result, DIOPH_PART_SCALAR) &&
                                             dioph_result_status(result) == DIOPH_OK,
                               .rank = result ? dioph_result_rank(result) : DIOPH_RANK_UNSTATED,
                               .particular = dioph_result_part(result, DIOPH_PART_PARTICULAR),
                               .kernel = dioph_result_part(result, DIOPH_PART_KERNEL),
                               .denominator = dioph_result_part(result, DIOPH_PART_DENOMINATOR),
                               .certificate = dioph_result_part(result, DIOPH_PART_CERTIFICATE),
                               .matrix = dioph_result_part(result, DIOPH_PART_MATRIX),
                               .left = dioph_result_part(result, DIOPH_PART_LEFT),
                               .right = dioph_result_part(result, DIOPH_PART_RIGHT),
                               .scalar = dioph_result_part(result, DIOPH_PART_SCALAR)};
    memset(claim, 0, size);
    memcpy(claim, &known, dioph_min(size, sizeof known));
}

const char *dioph_fault_name(dioph_fault fault)
{
    static const char *const names[] = {"none",      "unchecked",   "shape",     "particular",
                                        "kernel",    "rank",        "dependent", "incomplete",
                                        "solvable",  "certificate", "form",      "lattice",
                                        "transform", "unreduced",   "value"};
    return (size_t)fault < sizeof names / sizeof *names ? names[fault] : NULL;
}

static dioph_status start_check(dioph_checker *checker, const dioph_claim *claim,
                                dioph_status (*check)(dioph_checker *))
{
    dioph_context *ctx = checker->ctx;
    DIOPH_TRY(dioph_enter(ctx));
    if (!checker->verdict || !checker->a)
        return dioph_fail(ctx, DIOPH_ERR_ARGUMENT, "%s is null", checker->a ? "the verdict" : "A");
    DIOPH_TRY(dioph_read_sized(ctx, &checker->claim, sizeof checker->claim, FIRST_CLAIM_SIZE, claim,
                               "dioph_claim"));
    const dioph_status status = check(checker);
    if (status == DIOPH_OK)
        checker->verdict->fault = DIOPH_FAULT_NONE;
    return status == DIOPH_REJECTED ? DIOPH_OK : status;
}

dioph_status dioph_run_check(dioph_checker checker, const dioph_claim *claim,
                             dioph_status (*check)(dioph_checker *))
{
    if (checker.verdict)
        *checker.verdict = (dioph_verdict){.fault = DIOPH_FAULT_UNCHECKED};
    if (!checker.ctx)
        return DIOPH_ERR_ARGUMENT;
    return dioph_leave(checker.ctx, start_check(&checker, claim, check));
}

dioph_status dioph_reject(dioph_checker *checker, dioph_fault fault, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(checker->verdict->message, sizeof checker->verdict->message, format, arguments);
    va_end(arguments);
    checker->verdict->fault = fault;
    return DIOPH_REJECTED;
}

dioph_status dioph_claimed_shape(dioph_checker *checker, const dioph_matrix *part, size_t rows,
                                 size_t cols, const char *name)
{
    if (!part)
        return dioph_reject(checker, DIOPH_FAULT_SHAPE, "%s is missing", name);
    const size_t has_rows = dioph_matrix_rows(part), has_cols = dioph_matrix_cols(part);
    if (rows != DIOPH_ANY_COUNT && has_rows != rows)
        return dioph_reject(checker, DIOPH_FAULT_SHAPE, "%s has %zu rows, not %zu", name, has_rows,
                            rows);
    if (has_rows > 0 && has_cols != cols)
        return dioph_reject(checker, DIOPH_FAULT_SHAPE, "%s has rows of %zu entries, not %zu", name,
                            has_cols, cols);
    return DIOPH_OK;
}

dioph_status dioph_dense_copy(dioph_context *ctx, dioph_store *out, const dioph_matrix *matrix)
{
    const dioph_store *rows;
    DIOPH_TRY(dioph_matrix_dense(&ctx->arith, &rows, out, matrix));
    return rows == out ? DIOPH_OK : dioph_store_start_copy(&ctx->arith, out, rows);
}

dioph_status dioph_claimed_rows(dioph_checker *checker, dioph_store *out, const dioph_matrix *part,
                                size_t rows, size_t cols, const char *name)
{
    DIOPH_TRY(dioph_claimed_shape(checker, part, rows, cols, name));
    return dioph_matrix_rows(part) == 0 ? dioph_store_reset(out, 0, cols, DIOPH_WIDTH_64)
                                        : dioph_dense_copy(checker->ctx, out, part);
}

dioph_status dioph_claimed_vector(dioph_checker *checker, dioph_store *out,
                                  const dioph_matrix *part, size_t length, const char *name)
{
    if (!part)
        return dioph_reject(checker, DIOPH_FAULT_SHAPE, "%s is missing", name);
    const size_t rows = dioph_matrix_rows(part), cols = dioph_matrix_cols(part);
    if (rows > 1 && cols > 1)
        return dioph_reject(checker, DIOPH_FAULT_SHAPE, "%s is %zu x %zu, not a vector", name, rows,
                            cols);
    if (length != DIOPH_ANY_COUNT && rows * cols != length)
        return dioph_reject(checker, DIOPH_FAULT_SHAPE, "%s has %zu entries, not %zu", name,
                            rows * cols, length);
    return dioph_matrix_copy_vector(checker->ctx, out, part, rows * cols, name);
}

dioph_status dioph_claimed_scalar(dioph_checker *checker, mpz_ptr out, const dioph_matrix *part,
                                  const char *name)
{
    DIOPH_TRY(dioph_claimed_shape(checker, part, 1, 1, name));
    dioph_view view;
    mpz_set(out, dioph_matrix_view(&view, part, 0, 0));
    return DIOPH_OK;
}

dioph_status dioph_claimed_denominator(dioph_checker *checker, mpz_ptr out)
{
    DIOPH_TRY(dioph_claimed_scalar(checker, out, checker->claim.denominator, "the denominator"));
    return mpz_sgn(out) > 0
               ? DIOPH_OK
               : dioph_reject(checker, DIOPH_FAULT_SHAPE, "the denominator is not positive");
}

dioph_status dioph_claimed_rank(dioph_checker *checker, size_t rank)
{
    const size_t stated = checker->claim.rank;
    if (stated == DIOPH_RANK_UNSTATED || stated == rank)
        return DIOPH_OK;
    return dioph_reject(checker, DIOPH_FAULT_RANK, "the rank is %zu, not %zu", rank, stated);
}
