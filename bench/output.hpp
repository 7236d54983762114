// A measured row, for a person and as JSON.
#pragma once

#include "measure.hpp"

#include <cstdio>

void print_row(const Row &row, const std::vector<Cell> &cells);
void write_json_row(std::FILE *file, const Row &row, const std::vector<Cell> &cells);
