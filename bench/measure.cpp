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
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

namespace
{

constexpr double turn_share = 0.2; // of Row::seconds

struct PassReporter : benchmark::BenchmarkReporter {
    double seconds = 0;

    bool ReportContext(const Context &) override
    {
        return true;
    }
    void ReportRuns(const std::vector<Run> &runs) override
    {
        seconds = runs[0].real_accumulated_time / (double)runs[0].iterations;
    }
};

// An iteration is one pass over all the checked systems.
double time_per_system(Solver &solver, size_t count, double least_seconds)
{
    auto pass = [&](benchmark::State &state) {
        while (state.KeepRunning())
            state.SetIterationTime(solver.run(0, count));
    };
    benchmark::ClearRegisteredBenchmarks();
    benchmark::RegisterBenchmark("pass", pass)->UseManualTime()->MinTime(least_seconds);
    PassReporter reporter;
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

// Solves and checks inputs until they, or row.seconds, run out.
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

// Reports the check, and then one turn for each byte that it is sent.
[[noreturn]] void serve(int channel, const Row &row, const std::vector<Case> &cases,
                        const std::string &contender, double cap)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    std::signal(SIGHUP, SIG_IGN); // a stopped process gets it when the run's shell ends
    Measurement result{Outcome::Absent};
    auto report = [&] { return write(channel, &result, sizeof result) == sizeof result; };
    try {
        std::unique_ptr<Solver> solver = make_solver(contender, row.job);
        if (solver)
            result = check(*solver, row, job_of(contender, row.job), cases, cap);
        for (char request = 0; report() && solver && read(channel, &request, 1) == 1;)
            result.seconds = time_per_system(*solver, result.systems, turn_share * row.seconds);
    } catch (const std::exception &error) {
        explain(result, Outcome::Failed, error.what());
        report();
    }
    _exit(0);
}

} // namespace

Contestant::Contestant(const Row &row, const std::vector<Case> &cases, const std::string &contender,
                       double cap_seconds)
    : cell{contender, {}}, cap(cap_seconds)
{
    std::fflush(nullptr);
    malloc_trim(0); // so that the child's peak is not hidden in pages that it inherits
    int ends[2];
    child = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0 ? fork() : -1;
    if (child < 0)
        throw std::system_error(errno, std::generic_category(), "cannot start a child process");
    if (child == 0)
        serve(ends[1], row, cases, contender, cap);
    close(ends[1]);
    channel = ends[0];
    cell.result = receive();
}

Contestant::~Contestant()
{
    if (child > 0) {
        kill(child, SIGKILL);
        waitpid(child, nullptr, 0);
    }
    close(channel);
}

Measurement Contestant::receive()
{
    Measurement result;
    if (recv(channel, &result, sizeof result, MSG_WAITALL) == sizeof result) {
        kill(child, SIGSTOP);
        return result;
    }
    int status = 0;
    waitpid(child, &status, 0);
    child = -1;
    result = {Outcome::CutOff, cap};
    if (!WIFSIGNALED(status) || WTERMSIG(status) != SIGALRM)
        explain(result, Outcome::Failed,
                WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "ended the process");
    return result;
}

void Contestant::take_turn()
{
    if (cell.result.outcome != Outcome::Measured)
        return;
    kill(child, SIGCONT);
    send(channel, "t", 1, MSG_NOSIGNAL); // a failure shows in the reply
    cell.result = receive();
    log_sum += std::log(cell.result.seconds);
    cell.result.seconds = std::exp(log_sum / ++turns);
}
