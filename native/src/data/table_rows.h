#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "base/runner.h"
#include "data/localizations.h"
#include "table/columns/quantities.h"

namespace unblink {

struct TableRows {
  // Sorted by frame and then by x, so that nothing computed from them depends on the table's row
  // order. With no frame column, all are in frame 0.
  std::vector<Localization> usable;
  LeftOut unusable;  // With a missing or impossible position, frame or uncertainty.
};

// Into the order of TableRows::usable.
void SortRows(std::vector<Localization>& rows, Runner& runner);

// The rows of the chosen channel that pass the filter. Throws DataError if none is usable.
TableRows ReadRows(const Quantities& table, Runner& runner);

// The first row that holds several detections, if the table has been merged.
std::optional<std::size_t> FirstMergedRow(const Quantities& table);

// Those of each row of a merged table. Empty for any other.
Column::Numbers DetectionsOf(const Quantities& table);

}  // namespace unblink
