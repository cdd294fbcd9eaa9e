#pragma once

#include <optional>

#include "unblink/analysis/result.h"

namespace unblink {

struct ConvertOptions {
  std::optional<double> pixel_size;  // In nm.
};

// Gives "table": every row, with ThunderSTORM's column names and lengths in nm. Needs only x and y.
Result Convert(const Table& table, const ConvertOptions& options = {});

}  // namespace unblink
