/* The sparse method: the density of its bases, and its cost on large networks. */
#include "bench/papers/papers.h"

#include "tools/formats/reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

enum { CONTENDERS = 3 };
static const double TIME_LIMIT = 5;

static void print_density(matrix_size size)
{
    printf(" %zu (%.3f) |", size.nonzeros,
           size.entries ? (double)size.nonzeros / (double)size.entries : 0);
}

/* A matrix counts in the totals only if every contender finishes it. */
static void print_matrix_row(runner *runners, matrix_size *totals, const char *path)
{
    const read_options options = {0};
    linear_system system = {0};
    reader *in = reader_open(path, &options);
    if (!in || reader_next(in, &system) != READ_OK)
        fail(path, in ? reader_message(in) : "out of memory");
    const problem p = {system.a, NULL};
    const char *slash = strrchr(path, '/');
    printf("| %s | %zu x %zu |", slash ? slash + 1 : path, dioph_matrix_rows(p.a),
           dioph_matrix_cols(p.a));
    matrix_size sizes[CONTENDERS];
    bool all_finished = true;
    for (size_t k = 0; k < CONTENDERS; k++) {
        if (!run(&runners[k], p)) {
            printf(" stopped |");
            all_finished = false;
            continue;
        }
        check_answer(&runners[k], p);
        sizes[k] = size_of_part(&runners[k], DIOPH_PART_KERNEL);
        print_density(sizes[k]);
    }
    puts("");
    for (size_t k = 0; k < CONTENDERS && all_finished; k++) {
        totals[k].entries += sizes[k].entries;
        totals[k].nonzeros += sizes[k].nonzeros;
    }
    system_release(&system);
    reader_close(in);
}

void print_density_table(char **paths, size_t count)
{
    runner runners[CONTENDERS] = {runner_new(DIOPH_METHOD_SPARSE, 0, TIME_LIMIT),
                                  runner_new(DIOPH_METHOD_AUTO, DIOPH_REDUCE, TIME_LIMIT),
                                  runner_new(DIOPH_METHOD_MGRA, 0, TIME_LIMIT)};
    matrix_size totals[CONTENDERS] = {{0}};
    puts("| nonzeros (density) | m x n | `sparse` | `--reduce` | `mgra` |\n"
         "| --- | --- | ---: | ---: | ---: |");
    for (size_t i = 0; i < count; i++)
        print_matrix_row(runners, totals, paths[i]);
    printf("| total | |");
    for (size_t k = 0; k < CONTENDERS; k++) {
        print_density(totals[k]);
        runner_free(runners[k]);
    }
    puts("");
}

/* A path through the nodes and random further arcs, so the kernel has arcs - nodes + 1 vectors. */
static dioph_matrix *random_network(size_t nodes, size_t arcs)
{
    size_t *row_of = calloc(2 * arcs, sizeof *row_of), *col_of = calloc(2 * arcs, sizeof *col_of);
    dioph_matrix *values = dioph_matrix_new(1, 2 * arcs), *a = dioph_matrix_new(0, 0);
    if (!row_of || !col_of)
        fail("a network", "out of memory");
    uint64_t state = nodes;
    for (size_t k = 0; k < 2 * arcs; k++) {
        col_of[k] = k / 2;
        row_of[k] = k / 2 + 1 < nodes ? k / 2 + k % 2 : (size_t)draw(&state, 0, (int64_t)nodes - 1);
        require(dioph_matrix_set_i64(values, 0, k, k % 2 ? 1 : -1));
    }
    require(dioph_matrix_import_sparse(a, nodes, arcs, 2 * arcs, row_of, col_of, values));
    dioph_matrix_free(values);
    free(row_of);
    free(col_of);
    return a;
}

void print_network_table(void)
{
    puts("| nodes x arcs | time | basis nonzeros | peak memory |\n| --- | ---: | ---: | ---: |");
    static const size_t sizes[] = {2000, 20000, 60000}; /* ascending, as the peak only rises */
    for (size_t k = 0; k < COUNT_OF(sizes); k++) {
        const size_t nodes = sizes[k], arcs = nodes / 2 * 3;
        const problem p = {random_network(nodes, arcs), NULL};
        runner r = runner_new(DIOPH_METHOD_SPARSE, 0, 0);
        if (!run(&r, p) || dioph_result_rank(r.result) != nodes - 1)
            fail("a network", "no answer of the right rank");
        struct rusage usage;
        getrusage(RUSAGE_SELF, &usage);
        printf("| %zu x %zu | %.2f s | %zu | %ld MB |\n", nodes, arcs, r.seconds,
               size_of_part(&r, DIOPH_PART_KERNEL).nonzeros, usage.ru_maxrss / 1024);
        runner_free(r);
        problem_free(p);
    }
}
