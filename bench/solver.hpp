// One library, called one way.
#pragma once

#include "systems.hpp"

#include <memory>
#include <string>

// Failures are thrown as std::runtime_error.
class Solver
{
  public:
    virtual ~Solver() = default;

    // Converts one more input to the library's own form. This is not timed.
    virtual void add(const Matrix &input) = 0;

    // Solves `count` of the inputs and returns the seconds taken.
    virtual double run(size_t first, size_t count) = 0;

    // The answer, as Job describes it, to the input that was run last; of a batch, to any.
    virtual Matrix answer(size_t index) = 0;

    // Whether all inputs go into one call.
    virtual bool is_batch() const
    {
        return false;
    }

    // The LLL parameter of its reduced bases.
    virtual double delta() const
    {
        return 0.99;
    }
};

// A solver that takes one system at a time in this process.
class LoopSolver : public Solver
{
  public:
    double run(size_t first, size_t count) final;

  protected:
    virtual void solve(size_t index) = 0;
};

double seconds_now();

// A contender is named LIBRARY or LIBRARY-WAY for a peer, and for dioph by settings joined with
// '+', such as "modular+avx2+t2". Each maker returns null for a way that does not do the job.
bool is_peer(const std::string &name);
std::unique_ptr<Solver> make_solver(const std::string &name, Job job);

// "flint-hnf" gives Hermite forms in the Smith rows, as their yardstick.
Job job_of(const std::string &name, Job row_job);

std::unique_ptr<Solver> make_dioph(const std::string &settings, Job job);
std::unique_ptr<Solver> make_flint(const std::string &way, Job job);
std::unique_ptr<Solver> make_iml(const std::string &way, Job job);
std::unique_ptr<Solver> make_ntl(const std::string &way, Job job);
std::unique_ptr<Solver> make_pari(const std::string &way, Job job);
std::unique_ptr<Solver> make_python_dioph(const std::string &way, Job job);
std::unique_ptr<Solver> make_python_flint(const std::string &way, Job job);

// [I | w M^T], with w large enough that LLL puts a basis of the kernel of M first.
Matrix weighted_embedding(const Matrix &input);

// The left parts of the rows of a reduced embedding whose right parts are zero.
Matrix kernel_of_embedding(const Matrix &reduced);

// Divides a vector by its content.
Matrix primitive(Matrix vector);
