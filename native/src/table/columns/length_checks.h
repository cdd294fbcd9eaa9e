// Whether a table's lengths make sense as they were understood.
#pragma once

#include <optional>

#include "table/columns/quantities.h"

namespace unblink {

// Each that is set is in nm, and is doubtful.
struct LengthDoubts {
  std::optional<double> small_reach;    // Nearly all positions lie within it of zero.
  bool could_be_a_small_field = false;  // That reach would also suit a small region in nm.
  std::optional<double> large_field;
  std::optional<double> fine_precision;  // Of one detection.
  std::optional<double> coarse_precision;
  std::optional<double> grid_step;  // To which the positions were rounded.
};

// A unit that the options give is not doubted. Throws DataError if the lengths cannot be read.
LengthDoubts CheckLengths(const Quantities& table, const TableOptions& options);

}  // namespace unblink
