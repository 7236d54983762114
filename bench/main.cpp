// dioph-bench: picks rows and contenders, and runs them.
#include "output.hpp"
#include "solver.hpp"

#include <algorithm>
#include <list>
#include <set>
#include <sstream>
#include <stdexcept>

#include <fnmatch.h>

namespace
{

const char usage[] = R"(Usage: dioph-bench [OPTION...] ROWS [CONTENDERS]

ROWS        Comma-separated sections (any), rows (any/16x32) or patterns ('sweep/*-7b-dense').
            A shape in no table works too: any/33x77, reduce/20x50-30b, hnf/80x80,
            sweep/16x40-7b-sparse.
CONTENDERS  Comma-separated; the ratio is that of the first. The default is the row's own list.
            Peers: flint, flint-hnf, flint-lll, iml, iml-kernel, pari, pari-hnf, ntl, ntl-lll,
            and if $DIOPH_BENCH_PYTHON names an interpreter, pyflint and pyflint-hnf.
            dioph, or its settings joined by '+': a method, a kernel set, a starting width, tN for
            N threads, batch, rational, twins (two separate copies at once). Its Python package:
            python, python-batch.
            For example: dioph,lattice,modular+avx2+t2,mgra+gmp,flint

--list         Name the rows and their contenders.
--seconds S    Give each contender inputs for about S seconds, and turns of at least S / 5.
--cap S        Cut off a contender after S seconds on one system, and no earlier.
--json FILE    Also write one JSON line for each row.

The exit status is 1 if dioph failed or gave a wrong answer.
)";

struct Request {
    std::vector<std::string> patterns, contenders;
    bool list = false;
    double seconds = 0;
    double cap = 0;
    std::string json_path;
};

std::vector<std::string> split(const std::string &text)
{
    std::vector<std::string> words;
    std::istringstream stream(text);
    for (std::string word; std::getline(stream, word, ',');)
        words.push_back(word);
    return words;
}

Request parse(const std::vector<std::string> &arguments)
{
    Request request;
    for (size_t i = 0; i < arguments.size(); i++) {
        const std::string &word = arguments[i];
        bool has_value = i + 1 < arguments.size();
        if (word == "--list")
            request.list = true;
        else if (word == "--seconds" && has_value)
            request.seconds = std::stod(arguments[++i]);
        else if (word == "--cap" && has_value)
            request.cap = std::stod(arguments[++i]);
        else if (word == "--json" && has_value)
            request.json_path = arguments[++i];
        else if (word[0] == '-' || !request.contenders.empty())
            throw std::runtime_error(usage);
        else
            (request.patterns.empty() ? request.patterns : request.contenders) = split(word);
    }
    if (request.patterns.empty() && !request.list)
        throw std::runtime_error(usage);
    if (request.patterns.empty())
        request.patterns = {"*"};
    return request;
}

std::vector<Row> select_rows(const Request &request)
{
    std::vector<Row> known = all_rows();
    std::vector<Row> rows;
    for (const std::string &pattern : request.patterns) {
        size_t before = rows.size();
        for (const Row &row : known)
            if (pattern == row.section || fnmatch(pattern.c_str(), row.path().c_str(), 0) == 0)
                rows.push_back(row);
        if (rows.size() > before)
            continue;
        std::optional<Row> row = custom_row(pattern);
        if (!row)
            throw std::runtime_error("no row matches " + pattern + "; see --list");
        rows.push_back(*row);
    }
    for (Row &row : rows) {
        if (!request.contenders.empty())
            row.contenders = request.contenders;
        if (request.seconds > 0)
            row.seconds = request.seconds;
    }
    return rows;
}

// A contender that is well behind the best of its kind cannot change the ratio, and is cut off.
double cap_for(const Row &row, const std::list<Contestant> &done, const std::string &contender)
{
    bool engines = row.comparison == Comparison::Engines;
    if (!engines && !(row.comparison == Comparison::Peers && is_peer(contender)))
        return row.cap;
    double cap = row.cap;
    for (const Contestant &earlier : done) {
        const Cell &cell = earlier.cell;
        double best = cell.result.seconds;
        if (cell.result.outcome == Outcome::Measured && (engines || is_peer(cell.contender)))
            cap = std::min(cap, std::max(5 * row.seconds, best + std::min(best, 0.3)));
    }
    return cap;
}

// Whether the cell is ours, or could be the fastest of its kind.
bool matters(const Row &row, const std::list<Contestant> &all, const Cell &cell)
{
    bool peer = is_peer(cell.contender);
    if (&cell == &all.front().cell || cell.contender == row.yardstick ||
        row.comparison == Comparison::Series || (!peer && row.comparison != Comparison::Engines))
        return true;
    return std::none_of(std::next(all.begin()), all.end(), [&](const Contestant &rival) {
        const Cell &other = rival.cell;
        return is_peer(other.contender) == peer && other.result.outcome == Outcome::Measured &&
               2.5 * other.result.seconds < cell.result.seconds;
    });
}

// Contenders take short turns, so that a slow spell of the machine falls on all alike. Those who
// are slow, or do not matter, take fewer turns, spread evenly over the rounds.
void run_rounds(const Row &row, std::list<Contestant> &all)
{
    for (int round = 1; round <= row.rounds; round++)
        for (Contestant &next : all) {
            const Measurement &result = next.cell.result;
            double budget = (matters(row, all, next.cell) ? 1.5 : 0.2) * row.seconds * round;
            if ((next.turns + 0.5) * result.seconds * (double)result.systems <= budget)
                next.take_turn();
        }
}

// `dropped` holds the contenders that a series has left behind, with their sections.
std::vector<Cell> run_row(const Row &row, double fixed_cap, std::set<std::string> &dropped)
{
    std::vector<Case> cases(row.systems);
    for (size_t i = 0; i < cases.size(); i++) {
        cases[i].input = make_input(row.job, row.shape, i);
        cases[i].reference = make_reference(row.job, cases[i].input);
    }
    std::list<Contestant> all;
    for (const std::string &contender : row.contenders) {
        std::string key = row.section + "/" + contender;
        if (dropped.count(key))
            continue;
        double cap = fixed_cap > 0 ? fixed_cap : cap_for(row, all, contender);
        Outcome outcome = all.emplace_back(row, cases, contender, cap).cell.result.outcome;
        if (outcome == Outcome::CutOff && row.comparison == Comparison::Series)
            dropped.insert(key);
        if (outcome == Outcome::Absent)
            all.pop_back();
    }
    run_rounds(row, all);
    std::vector<Cell> cells;
    for (const Contestant &done : all)
        cells.push_back(done.cell);
    return cells;
}

bool is_our_fault(const Cell &cell)
{
    Outcome outcome = cell.result.outcome;
    return !is_peer(cell.contender) && (outcome == Outcome::Wrong || outcome == Outcome::Failed);
}

void list_row(const Row &row)
{
    std::printf("%-28s %4zu systems:", row.path().c_str(), row.systems);
    for (const std::string &contender : row.contenders)
        std::printf(" %s", contender.c_str());
    std::printf("\n");
}

int run(const Request &request)
{
    std::vector<Row> rows = select_rows(request);
    if (request.list) {
        std::for_each(rows.begin(), rows.end(), list_row);
        return 0;
    }
    std::FILE *json = nullptr;
    if (!request.json_path.empty() && !(json = std::fopen(request.json_path.c_str(), "w")))
        throw std::runtime_error("cannot write " + request.json_path);
    std::set<std::string> dropped;
    bool faulty = false;
    for (const Row &row : rows) {
        std::vector<Cell> cells = run_row(row, request.cap, dropped);
        faulty = faulty || std::any_of(cells.begin(), cells.end(), is_our_fault);
        print_row(row, cells);
        if (json)
            write_json_row(json, row, cells);
    }
    if (json && std::fclose(json) != 0)
        throw std::runtime_error("cannot write " + request.json_path);
    return faulty ? 1 : 0;
}

} // namespace

int main(int argc, char **argv)
{
    try {
        return run(parse({argv + 1, argv + argc}));
    } catch (const std::exception &error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 2;
    }
}
