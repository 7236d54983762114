#include "bench/papers/papers.h"

#include <dioph/verify.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

void fail(const char *what, const char *cause)
{
    fprintf(stderr, "dioph-papers: %s: %s\n", what, cause);
    exit(1);
}

void require(dioph_status status)
{
    if (status != DIOPH_OK)
        fail("a library call failed", dioph_status_text(status));
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int64_t draw(uint64_t *state, int64_t low, int64_t high)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return low + (int64_t)((*state >> 20) % (uint64_t)(high - low + 1));
}

problem planted_problem(uint64_t *state, size_t m, size_t n, int64_t low, int64_t high)
{
    const problem p = {dioph_matrix_new(m, n), dioph_matrix_new(1, m)};
    for (size_t j = 0; j < n; j++) {
        const int64_t x = draw(state, -10, 10);
        for (size_t i = 0; i < m; i++) {
            const int64_t entry = draw(state, low, high);
            int64_t sum;
            require(dioph_matrix_set_i64(p.a, i, j, entry));
            require(dioph_matrix_get_i64(&sum, p.b, 0, i));
            require(dioph_matrix_set_i64(p.b, 0, i, sum + entry * x));
        }
    }
    return p;
}

void problem_free(problem p)
{
    dioph_matrix_free(p.a);
    dioph_matrix_free(p.b);
}

runner runner_new(dioph_method method, uint32_t flags, double time_limit)
{
    const runner r = {dioph_context_new(), dioph_result_new(), 0};
    const dioph_options options = {
        .size = sizeof options, .method = method, .flags = flags, .time_limit = time_limit};
    require(dioph_context_set_options(r.ctx, &options));
    return r;
}

void runner_free(runner r)
{
    dioph_context_free(r.ctx);
    dioph_result_free(r.result);
}

bool run(runner *r, problem p)
{
    const double start = seconds_now();
    const dioph_status status = dioph_solve(r->ctx, r->result, p.a, p.b);
    r->seconds = seconds_now() - start;
    if (status != DIOPH_OK && status != DIOPH_ERR_TIME_LIMIT && status != DIOPH_ERR_LIMIT)
        fail("solving failed", dioph_context_message(r->ctx));
    return status == DIOPH_OK;
}

void check_answer(const runner *r, problem p)
{
    dioph_context *ctx = dioph_context_new();
    dioph_claim claim;
    dioph_verdict verdict;
    dioph_claim_init(&claim, sizeof claim, r->result);
    require(dioph_verify_solve(ctx, &verdict, &claim, p.a, p.b));
    if (verdict.fault != DIOPH_FAULT_NONE)
        fail("a wrong answer", verdict.message);
    dioph_context_free(ctx);
}

matrix_size size_of_part(const runner *r, dioph_part part)
{
    const dioph_matrix *matrix = dioph_result_part(r->result, part);
    const size_t rows = dioph_matrix_rows(matrix), cols = dioph_matrix_cols(matrix);
    matrix_size size = {rows * cols, 0, 0};
    mpz_t entry;
    mpz_init(entry);
    for (size_t i = 0; i < rows; i++)
        for (size_t j = dioph_matrix_next_nonzero(matrix, i, 0); j < cols;
             j = dioph_matrix_next_nonzero(matrix, i, j + 1)) {
            require(dioph_matrix_get_mpz(entry, matrix, i, j));
            size.nonzeros++;
            size.bits += mpz_sizeinbase(entry, 2);
        }
    mpz_clear(entry);
    return size;
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*print)(void);
    } commands[] = {{"rosser", print_rosser_tables},
                    {"esmaeili", print_esmaeili_table},
                    {"methods", print_methods_table},
                    {"network", print_network_table}};
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (size_t k = 0; argc == 2 && k < COUNT_OF(commands); k++)
        if (strcmp(argv[1], commands[k].name) == 0) {
            commands[k].print();
            return 0;
        }
    if (argc > 2 && strcmp(argv[1], "density") == 0) {
        print_density_table(argv + 2, (size_t)argc - 2);
        return 0;
    }
    fputs("usage: dioph-papers COMMAND\n"
          "  methods          time and answer size of every method\n"
          "  rosser           tables 1 and 2 of the generalized Rosser paper\n"
          "  esmaeili         Esmaeili's table, for his method, Rosser's and --reduce\n"
          "  density FILE...  basis density by sparse, --reduce and mgra\n"
          "  network          time and memory of sparse on incidence matrices\n",
          stderr);
    return 2;
}
