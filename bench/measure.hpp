// One contender on one row, in a child process so that it can be cut off.
#pragma once

#include "check.hpp"
#include "rows.hpp"

struct Case {
    Matrix input;
    Reference reference;
};

enum class Outcome { Measured, CutOff, Failed, Wrong, Absent };

// Crosses a pipe as bytes.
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

// Checks the answers to as many inputs as a round has time for, and times those.
Measurement measure(const Row &row, const std::vector<Case> &cases, const std::string &contender,
                    double cap);

// Times a measured cell's inputs once more, and keeps the better time.
Measurement measure_again(const Row &row, const std::vector<Case> &cases, const Cell &cell);
