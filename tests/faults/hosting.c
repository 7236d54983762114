/* The library inside someone else's process: their threads, their OpenMP region, their fork. */
#include "tests/support/oracle.h"

#include <fenv.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef _OPENMP
#include <omp.h>
#endif

enum { THREADS = 3, METHODS = 3 };

static const dioph_method methods[METHODS] = {DIOPH_METHOD_MGRA, DIOPH_METHOD_MODULAR,
                                              DIOPH_METHOD_LATTICE};

typedef struct shared {
    dioph_matrix *a, *b;
    dioph_result *expected[METHODS];
    size_t threads;
} shared;

static void solve_into(dioph_result *result, const shared *job, size_t k)
{
    dioph_context *ctx =
        context_with((dioph_options){.method = methods[k], .threads = job->threads});
    CHECK_OK(dioph_solve(ctx, result, job->a, job->b));
    dioph_context_free(ctx);
}

static void *solve_and_compare(void *data)
{
    const shared *job = data;
    dioph_result *result = dioph_result_new();
    for (size_t k = 0; k < METHODS; k++) {
        solve_into(result, job, k);
        for (dioph_part part = DIOPH_PART_PARTICULAR; part <= DIOPH_PART_KERNEL; part++)
            CHECK(dioph_matrix_equal(dioph_result_part(result, part),
                                     dioph_result_part(job->expected[k], part)));
    }
    dioph_result_free(result);
    return NULL;
}

static void test_concurrent_contexts(shared *job)
{
    pthread_t threads[THREADS];
    describe("concurrent contexts");
    for (size_t k = 0; k < THREADS; k++)
        CHECK(pthread_create(&threads[k], NULL, solve_and_compare, job) == 0);
    for (size_t k = 0; k < THREADS; k++)
        CHECK(pthread_join(threads[k], NULL) == 0);
}

static void test_inside_host_region(shared *job)
{
    describe("inside the host's parallel region");
#ifdef _OPENMP
    omp_set_num_threads(5);
    const int levels = omp_get_max_active_levels(), dynamic = omp_get_dynamic();
#pragma omp parallel num_threads(THREADS)
    solve_and_compare(job);
    solve_and_compare(job);
    CHECK(omp_get_max_threads() == 5 && omp_get_max_active_levels() == levels &&
          omp_get_dynamic() == dynamic);
#else
    solve_and_compare(job);
#endif
}

/* The parent has run parallel regions, after which one in the child would hang. */
static void test_after_fork(shared *job)
{
    describe("after fork");
    job->threads = 1;
    const pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        alarm(300);
        solve_and_compare(job);
        _exit(0);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
}

/* The host's rounding mode changes no answer, and is as it was afterwards. */
static void test_rounding_modes(const shared *job)
{
    static const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    dioph_result *result = dioph_result_new();
    for (size_t k = 0; k < METHODS * sizeof modes / sizeof *modes; k++) {
        describe("rounding mode %zu, method %s", k / METHODS,
                 dioph_method_name(methods[k % METHODS]));
        fesetround(modes[k / METHODS]);
        solve_into(result, job, k % METHODS);
        CHECK(fegetround() == modes[k / METHODS]);
        fesetround(FE_TONEAREST);
        check_solution(result, job->a, job->b);
    }
    dioph_result_free(result);
}

int main(void)
{
    uint64_t state = 1;
    shared job = {.a = random_matrix(&state, 24, 44, 7), .threads = 2};
    job.b = planted_rhs(&state, job.a, 4);
    for (size_t k = 0; k < METHODS; k++) {
        job.expected[k] = dioph_result_new();
        solve_into(job.expected[k], &job, k);
        check_solution(job.expected[k], job.a, job.b);
    }
    test_concurrent_contexts(&job);
    test_inside_host_region(&job);
    test_after_fork(&job);
    test_rounding_modes(&job);
    for (size_t k = 0; k < METHODS; k++)
        dioph_result_free(job.expected[k]);
    dioph_matrix_free(job.a);
    dioph_matrix_free(job.b);
    return 0;
}
