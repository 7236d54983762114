#include "measure.hpp"

#include "solver.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <system_error>

#include <malloc.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

namespace
{

// Keeps the fastest repetition: noise only ever adds time.
struct FastestReporter : benchmark::BenchmarkReporter {
    double seconds = HUGE_VAL;

    bool ReportContext(const Context &) override
    {
        return true;
    }
    void ReportRuns(const std::vector<Run> &runs) override
    {
        for (const Run &run : runs)
            if (run.run_type == Run::RT_Iteration)
                seconds = std::min(seconds, run.real_accumulated_time / (double)run.iterations);
    }
};

// An iteration is one pass over all the checked systems. A short pass is repeated, since the first
// finds caches and working memory cold.
double time_per_system(Solver &solver, const Measurement &checked, double round_seconds)
{
    size_t count = checked.systems;
    int repetitions = checked.seconds < 3 * round_seconds ? 2 : 1;
    auto pass = [&](benchmark::State &state) {
        while (state.KeepRunning())
            state.SetIterationTime(solver.run(0, count));
    };
    benchmark::RegisterBenchmark("pass", pass)
        ->UseManualTime()
        ->MinTime(round_seconds / 2)
        ->Repetitions(repetitions);
    FastestReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter, "pass");
    return reporter.seconds / (double)count;
}

// SIGALRM ends the child. Zero disarms.
void set_alarm(double seconds)
{
    itimerval timer = {};
    timer.it_value.tv_sec = (time_t)seconds;
    timer.it_value.tv_usec = (suseconds_t)(1e6 * (seconds - (double)timer.it_value.tv_sec));
    setitimer(ITIMER_REAL, &timer, nullptr);
}

size_t memory_figure(const std::string &label)
{
    std::ifstream status("/proc/self/status");
    size_t kilobytes = 0;
    for (std::string word; status >> word;)
        if (word == label)
            status >> kilobytes;
    return kilobytes * 1024;
}

void explain(Measurement &result, Outcome outcome, const char *message)
{
    result.outcome = outcome;
    std::snprintf(result.message, sizeof result.message, "%s", message);
}

// Solves and checks inputs until they, or the time for a round, run out.
Measurement check(Solver &solver, const Row &row, Job job, const std::vector<Case> &cases,
                  double cap)
{
    Measurement result;
    size_t resident = memory_figure("VmRSS:");
    size_t step = solver.is_batch() ? cases.size() : 1;
    double total = 0;
    while (result.systems < cases.size() && total < row.seconds) {
        size_t first = result.systems;
        for (size_t i = first; i < first + step; i++)
            solver.add(cases[i].input);
        set_alarm(cap * (double)step + total);
        total += solver.run(first, step);
        set_alarm(0);
        if (first == 0)
            result.peak_bytes = memory_figure("VmHWM:") - resident;
        for (size_t i = first; i < first + step; i++) {
            Matrix answer = solver.answer(i);
            if (const char *fault =
                    answer_fault(job, cases[i].input, cases[i].reference, answer, solver.delta())) {
                explain(result, Outcome::Wrong, fault);
                return result;
            }
            if (i == 0) {
                result.bits = max_bits(answer);
                result.data_bytes = storage_bytes(cases[0].input) + storage_bytes(answer);
            }
        }
        result.systems += step;
    }
    result.outcome = Outcome::Measured;
    result.seconds = total / (double)result.systems;
    return result;
}

template <typename Work> Measurement attempt(const Work &work)
{
    Measurement result;
    try {
        result = work();
    } catch (const std::exception &error) {
        explain(result, Outcome::Failed, error.what());
    }
    return result;
}

template <typename Work> Measurement in_child(double cap, const Work &work)
{
    std::fflush(nullptr);
    malloc_trim(0); // so that the child's peak is not hidden in pages that it inherits
    int channel[2];
    pid_t child = pipe(channel) == 0 ? fork() : -1;
    if (child < 0)
        throw std::system_error(errno, std::generic_category(), "cannot start a child process");
    if (child == 0) {
        Measurement result = attempt(work);
        _exit(write(channel[1], &result, sizeof result) == sizeof result ? 0 : 1);
    }
    close(channel[1]);
    int status = 0;
    waitpid(child, &status, 0);
    Measurement result;
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) {
        result.outcome = Outcome::CutOff;
        result.seconds = cap;
    } else if (WIFSIGNALED(status)) {
        explain(result, Outcome::Failed, strsignal(WTERMSIG(status)));
    } else if (status != 0 || read(channel[0], &result, sizeof result) != sizeof result) {
        explain(result, Outcome::Failed, "ended the process");
    }
    close(channel[0]);
    return result;
}

} // namespace

Measurement measure(const Row &row, const std::vector<Case> &cases, const std::string &contender,
                    double cap)
{
    return in_child(cap, [&] {
        std::unique_ptr<Solver> solver = make_solver(contender, row.job);
        if (!solver)
            return Measurement{Outcome::Absent};
        Measurement result = check(*solver, row, job_of(contender, row.job), cases, cap);
        if (result.outcome == Outcome::Measured && result.seconds < 3 * row.seconds)
            result.seconds = time_per_system(*solver, result, row.seconds);
        return result;
    });
}

Measurement measure_again(const Row &row, const std::vector<Case> &cases, const Cell &cell)
{
    return in_child(0, [&] {
        std::unique_ptr<Solver> solver = make_solver(cell.contender, row.job);
        Measurement result = cell.result;
        for (size_t i = 0; i < result.systems; i++)
            solver->add(cases[i].input);
        result.seconds = std::min(result.seconds, time_per_system(*solver, result, row.seconds));
        return result;
    });
}
