#include "output.hpp"

#include "solver.hpp"

#include <optional>

namespace
{

struct Verdict {
    const Cell *rival;
    double ratio;
    bool is_lower_bound; // the slower side was cut off
    bool meets_bar;
};

bool has_time(const Cell &cell)
{
    return cell.result.outcome == Outcome::Measured || cell.result.outcome == Outcome::CutOff;
}

const Cell *fastest_rival(const Row &row, const std::vector<Cell> &cells)
{
    const Cell *best = nullptr;
    for (size_t i = 1; i < cells.size(); i++) {
        const Cell &cell = cells[i];
        if (!has_time(cell) || (row.comparison == Comparison::Peers && !is_peer(cell.contender)))
            continue;
        if (cell.contender == row.yardstick)
            return &cell;
        if (!best || cell.result.seconds < best->result.seconds)
            best = &cell;
    }
    return best;
}

std::optional<Verdict> judge(const Row &row, const std::vector<Cell> &cells)
{
    const Cell *rival = fastest_rival(row, cells);
    if (!rival || row.comparison == Comparison::Series || !has_time(cells[0]))
        return std::nullopt;
    const Measurement *top = &cells[0].result;
    const Measurement *bottom = &rival->result;
    if (row.comparison == Comparison::Peers)
        std::swap(top, bottom);
    bool at_most = row.comparison == Comparison::Engines;
    if (bottom->outcome == Outcome::CutOff)
        return std::nullopt;
    double ratio = top->seconds / bottom->seconds;
    bool bound = top->outcome == Outcome::CutOff;
    return Verdict{rival, ratio, bound, at_most ? ratio <= row.bar && !bound : ratio >= row.bar};
}

void print_time(double seconds)
{
    if (seconds < 0.9995e-3)
        std::printf("%.3g us", seconds * 1e6);
    else if (seconds < 0.9995)
        std::printf("%.3g ms", seconds * 1e3);
    else
        std::printf("%.3g s", seconds);
}

void print_cell(const Row &row, const Cell &cell, const Cell &first)
{
    const Measurement &result = cell.result;
    std::printf(" | %s ", cell.contender.c_str());
    if (!has_time(cell)) {
        std::printf("%s (%s)", result.outcome == Outcome::Wrong ? "WRONG" : "failed",
                    result.message);
        return;
    }
    std::printf("%s", result.outcome == Outcome::CutOff ? "> " : "");
    print_time(result.seconds);
    if (result.outcome == Outcome::CutOff)
        return;
    if (cell.contender == "mgra+gmp" && first.result.outcome == Outcome::Measured)
        std::printf(" (%.1fx)", result.seconds / first.result.seconds);
    if (row.comparison == Comparison::Series && !is_peer(cell.contender))
        std::printf(" (%zu bits, peak %.1f MB, data %.1f MB)", result.bits,
                    (double)result.peak_bytes / 1e6, (double)result.data_bytes / 1e6);
}

} // namespace

void print_row(const Row &row, const std::vector<Cell> &cells)
{
    std::printf("%-26s", row.path().c_str());
    if (std::optional<Verdict> verdict = judge(row, cells)) {
        std::printf(" %s%6.2fx %-9s", verdict->is_lower_bound ? ">" : " ", verdict->ratio,
                    verdict->rival->contender.c_str());
        if (row.bar > 0)
            std::printf(" bar %-3g %s", row.bar, verdict->meets_bar ? "met   " : "MISSED");
    }
    for (const Cell &cell : cells)
        print_cell(row, cell, cells[0]);
    std::printf("\n");
}

void write_json_row(std::FILE *file, const Row &row, const std::vector<Cell> &cells)
{
    static const char *const outcomes[] = {"measured", "cut off", "failed", "wrong"};
    std::fprintf(file, R"({"section": "%s", "name": "%s", "m": %zu, "n": %zu, "bar": %g)",
                 row.section.c_str(), row.name.c_str(), row.shape.m, row.shape.n, row.bar);
    if (std::optional<Verdict> verdict = judge(row, cells))
        std::fprintf(file, R"(, "rival": "%s", "ratio": %g, "lower_bound": %s, "met": %s)",
                     verdict->rival->contender.c_str(), verdict->ratio,
                     verdict->is_lower_bound ? "true" : "false",
                     verdict->meets_bar ? "true" : "false");
    std::fprintf(file, R"(, "cells": {)");
    for (const Cell &cell : cells) {
        const Measurement &result = cell.result;
        std::fprintf(file,
                     R"(%s"%s": {"outcome": "%s", "seconds": %g, "systems": %zu, "bits": %zu, )"
                     R"("peak_bytes": %zu, "data_bytes": %zu})",
                     &cell == cells.data() ? "" : ", ", cell.contender.c_str(),
                     outcomes[(size_t)result.outcome], result.seconds, result.systems, result.bits,
                     result.peak_bytes, result.data_bytes);
    }
    std::fprintf(file, "}}\n");
}
