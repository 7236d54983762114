// One contender on one row, in a child process so that it can be cut off.
#pragma once

#include "check.hpp"
#include "rows.hpp"

#include <sys/types.h>

struct Case {
    Matrix input;
    Reference reference;
};

enum class Outcome { Measured, CutOff, Failed, Wrong, Absent };

// Crosses a socket as bytes.
struct Measurement {
    Outcome outcome = Outcome::Failed;
    double seconds = 0;    // for one system; when cut off, the cap
    size_t systems = 0;    // how many of the row's inputs were checked and timed
    size_t bits = 0;       // of the widest entry of the first answer
    size_t peak_bytes = 0; // resident memory that converting and solving the first input added
    size_t data_bytes = 0; // of that input and its answer
    char message[200] = "";
};

struct Cell {
    std::string contender;
    Measurement result;
};

// The child keeps its inputs and warm memory between turns. It is stopped meanwhile, so that idle
// threads cannot spin in another's turn.
class Contestant
{
  public:
    // Checks the answers to as many inputs as row.seconds allow. Those are the ones timed.
    Contestant(const Row &row, const std::vector<Case> &cases, const std::string &contender,
               double cap);
    Contestant(const Contestant &) = delete;
    Contestant &operator=(const Contestant &) = delete;
    ~Contestant();

    // The cell's time becomes the geometric mean of the turns, in place of that of the check. A
    // ratio of two cells is then the mean ratio of turns that were taken side by side.
    void take_turn();

    Cell cell;
    int turns = 0;

  private:
    Measurement receive();

    double cap;
    double log_sum = 0;
    pid_t child = -1;
    int channel = -1;
};
