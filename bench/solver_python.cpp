// Contenders that live in Python: python-flint, and dioph's own package. python_side.py times them
// and answers over a socket pair. $DIOPH_BENCH_PYTHON names the interpreter; unset, they sit out.
#include "solver.hpp"

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#include <sys/prctl.h>
#include <sys/socket.h>
#include <unistd.h>

namespace
{

class Python : public Solver
{
  public:
    Python(const char *interpreter, const std::string &call_name) : call(call_name)
    {
        int ends[2];
        pid_t child = socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 ? fork() : -1;
        if (child == 0) {
            prctl(PR_SET_PDEATHSIG, SIGKILL); // so that cutting off this process ends it too
            dup2(ends[1], STDIN_FILENO);
            dup2(ends[1], STDOUT_FILENO);
            execlp(interpreter, interpreter, PYTHON_SIDE, call.c_str(), nullptr);
            _exit(127);
        }
        require(child > 0);
        close(ends[1]);
        requests = fdopen(ends[0], "w");
        replies = fdopen(dup(ends[0]), "r");
    }

    void add(const Matrix &input) override
    {
        Matrix sent = call == "flint_lll" ? weighted_embedding(input) : input;
        std::fprintf(requests, "add %zu", sent.cols);
        for (const mpz_class &entry : sent.entries)
            std::fprintf(requests, " %s", entry.get_str(16).c_str());
        finish_request();
    }

    double run(size_t first, size_t count) override
    {
        std::fprintf(requests, "run %zu %zu", first, count);
        return finish_request();
    }

    Matrix answer(size_t index) override
    {
        std::fprintf(requests, "answer %zu", index);
        auto rows = (size_t)finish_request();
        Matrix out(rows, (size_t)read_number());
        for (mpz_class &entry : out.entries)
            require(mpz_inp_str(entry.get_mpz_t(), replies, 16) != 0);
        return call == "flint_lll" ? kernel_of_embedding(out) : out;
    }

    bool is_batch() const override
    {
        return call == "dioph_batch";
    }

  private:
    static void require(bool condition)
    {
        if (!condition)
            throw std::runtime_error("Python did not answer");
    }

    double read_number()
    {
        double number = 0;
        require(std::fscanf(replies, "%lf", &number) == 1);
        return number;
    }

    // Every reply starts with a number.
    double finish_request()
    {
        std::fputc('\n', requests);
        std::fflush(requests);
        return read_number();
    }

    std::string call;
    std::FILE *requests = nullptr;
    std::FILE *replies = nullptr;
};

std::unique_ptr<Solver> start(const std::string &call)
{
    const char *interpreter = std::getenv("DIOPH_BENCH_PYTHON");
    return interpreter ? std::make_unique<Python>(interpreter, call) : nullptr;
}

} // namespace

std::unique_ptr<Solver> make_python_flint(const std::string &way, Job job)
{
    switch (job) {
    case Job::Solve:
        return start("flint_kernel");
    case Job::Reduce:
        return start(way == "hnf" ? "flint_kernel_lll" : "flint_lll");
    case Job::Unique:
        return start("flint_solve");
    case Job::Hermite:
        return start("flint_hnf");
    case Job::Smith:
        return start("flint_snf");
    }
    return nullptr;
}

std::unique_ptr<Solver> make_python_dioph(const std::string &way, Job job)
{
    return job == Job::Solve ? start(way == "batch" ? "dioph_batch" : "dioph_solve") : nullptr;
}
