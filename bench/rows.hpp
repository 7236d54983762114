// The rows of the benchmark: what is solved, by whom, and the figure to reach.
#pragma once

#include "systems.hpp"

#include <optional>
#include <string>

// How a row's cells are compared.
enum class Comparison {
    Peers,   // the fastest peer over the first contender; the bar is a least value
    Threads, // the first contender over the second; the bar is a least value
    Engines, // the first contender over the fastest of the others; the bar is a greatest value
    Series,  // none: a point of a plot, where whoever was cut off at a smaller size is left out
};

struct Row {
    std::string section;
    std::string name;
    Job job = Job::Solve;
    Shape shape;
    std::vector<std::string> contenders;
    Comparison comparison = Comparison::Peers;
    double bar = 0;        // 0 is none
    std::string yardstick; // if set, the one contender that the bar refers to
    size_t systems = 1;    // how many different inputs there are
    double cap = 5;        // seconds that one system may take
    double seconds = 0.05; // of solving, after which a contender is given no more inputs
    int rounds = 16;

    std::string path() const
    {
        return section + "/" + name;
    }
};

std::vector<Row> all_rows();

// A row that is in no table, from a path such as "reduce/40x90" or "any/12x30-64b".
std::optional<Row> custom_row(const std::string &path);
