// The incremental solver against solving afresh, on many different 16 x 32 systems. Every timed
// operation ends with the general solution in a result, and every answer is verified first.
#include <dioph/dioph.h>

#include <benchmark/benchmark.h>

#include <cstdio>
#include <cstdlib>
#include <map>
#include <random>
#include <string>
#include <vector>

namespace
{

constexpr size_t M = 16, N = 32, SYSTEMS = 200;

struct System {
    int64_t a[M * N];
    int64_t b[M];
    dioph_incremental *whole;    // all the rows, with b = 0
    dioph_incremental *but_last; // the first M - 1 equations
};

struct Session {
    dioph_context *ctx = dioph_context_new();
    dioph_result *result = dioph_result_new();
    dioph_matrix *a = dioph_matrix_new(0, 0);
    dioph_matrix *b = dioph_matrix_new(0, 0);

    void require(dioph_status status) const
    {
        if (status == DIOPH_OK)
            return;
        std::fprintf(stderr, "%s\n", dioph_context_message(ctx));
        std::exit(1);
    }

    void import(const System &system, size_t rows) const
    {
        require(dioph_matrix_import_i64(a, rows, N, system.a));
        require(dioph_matrix_import_i64(b, 1, rows, system.b));
    }

    void verify(const System &system) const
    {
        dioph_claim claim;
        dioph_verdict verdict;
        import(system, M);
        dioph_claim_init(&claim, sizeof claim, result);
        require(dioph_verify_solve(ctx, &verdict, &claim, a, b));
        if (verdict.fault == DIOPH_FAULT_NONE)
            return;
        std::fprintf(stderr, "wrong answer: %s\n", verdict.message);
        std::exit(1);
    }
};

System make_system(const Session &s, std::mt19937_64 &random)
{
    System system{{}, {}, dioph_incremental_new(), dioph_incremental_new()};
    for (size_t j = 0; j < N; j++) {
        const int64_t x = static_cast<int64_t>(random() % 21) - 10;
        for (size_t i = 0; i < M; i++) {
            system.a[i * N + j] = static_cast<int64_t>(random() % 201) - 100;
            system.b[i] += system.a[i * N + j] * x;
        }
    }
    s.import(system, M);
    s.require(dioph_incremental_load(s.ctx, system.whole, s.a, nullptr));
    s.import(system, M - 1);
    s.require(dioph_incremental_load(s.ctx, system.but_last, s.a, s.b));
    return system;
}

void fresh(const Session &s, const System &system)
{
    s.require(dioph_solve_i64(s.ctx, s.result, M, N, system.a, system.b));
}

void further_rhs(const Session &s, const System &system)
{
    s.require(dioph_incremental_solve_i64(s.ctx, s.result, system.whole, system.b));
}

// The push and pop that restore the system are timed too.
void one_more_equation(const Session &s, const System &system)
{
    s.require(dioph_incremental_push(s.ctx, system.but_last));
    s.require(dioph_incremental_add_equation_i64(s.ctx, system.but_last, system.a + (M - 1) * N,
                                                 system.b[M - 1]));
    s.require(dioph_incremental_solution(s.ctx, s.result, system.but_last));
    s.require(dioph_incremental_pop(s.ctx, system.but_last));
}

// What comes before the further right-hand sides.
void load_and_first_rhs(const Session &s, const System &system)
{
    s.import(system, M);
    s.require(dioph_incremental_load(s.ctx, system.whole, s.a, nullptr));
    further_rhs(s, system);
}

class Medians : public benchmark::BenchmarkReporter
{
  public:
    std::map<std::string, double> times;

  private:
    bool ReportContext(const Context &) override
    {
        return true;
    }

    void ReportRuns(const std::vector<Run> &runs) override
    {
        for (const Run &run : runs)
            if (run.aggregate_name == "median")
                times[run.run_name.function_name] = run.GetAdjustedRealTime();
    }
};

} // namespace

int main()
{
    // Repetitions take turns, so that a change in the machine's speed falls on all operations.
    char name[] = "incremental", interleave[] = "--benchmark_enable_random_interleaving=true";
    char *arguments[] = {name, interleave};
    int count = 2;
    benchmark::Initialize(&count, arguments);
    const Session session;
    std::mt19937_64 random(1);
    std::vector<System> systems;
    while (systems.size() < SYSTEMS)
        systems.push_back(make_system(session, random));

    const std::pair<const char *, void (*)(const Session &, const System &)> operations[] = {
        {"a fresh solve", fresh},
        {"a further right-hand side", further_rhs},
        {"push, one more equation, pop", one_more_equation},
        {"load and first right-hand side", load_and_first_rhs}};
    for (const auto &operation : operations) {
        for (const System &system : systems) {
            operation.second(session, system);
            session.verify(system);
        }
        const auto timed = [&](benchmark::State &state) {
            for (size_t k = 0; state.KeepRunning(); k++)
                operation.second(session, systems[k % SYSTEMS]);
        };
        benchmark::RegisterBenchmark(operation.first, timed)
            ->Unit(benchmark::kMicrosecond)
            ->MinTime(0.03)
            ->Repetitions(41);
    }
    std::puts("| 16 x 32 | time | times faster than a fresh solve |\n| --- | --- | --- |");
    Medians medians;
    benchmark::RunSpecifiedBenchmarks(&medians);
    for (const auto &operation : operations) {
        const double time = medians.times[operation.first];
        std::printf("| %s | %.2f us | %.2f |\n", operation.first, time,
                    medians.times[operations[0].first] / time);
    }
    return 0;
}
