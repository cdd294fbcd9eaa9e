#pragma once

#include <string>
#include <vector>

#include "unblink/analysis/result.h"

namespace unblink {

// A table that is short enough to be read, and not only saved.
struct ReadableTable {
  std::string heading;
  std::string caption;
  std::vector<std::vector<std::string>> rows;  // The headers, then rounded cells.
};

std::vector<ReadableTable> ReadableTables(const Result& result);

// Three digits, but a count in full.
std::string Digits(double value);

}  // namespace unblink
