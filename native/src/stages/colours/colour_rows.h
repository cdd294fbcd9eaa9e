// What the rows of two colours tell before they are linked.
#pragma once

#include <optional>

#include "colours/bleed_through.h"
#include "stages/selection.h"

namespace unblink::colours {

struct RowFinding {
  ChannelMap map;  // From the beads, or with no shift.
  std::optional<BeadFit> beads;
  double largest_offset = 0;  // Beyond that map, in nm.
  BleedThrough bleed_through;
};

// Throws DataError if the two cannot be of one field. If `largest_offset` is 0, beads are not used.
RowFinding CompareRows(const Selection& first, const Selection& partner,
                       std::optional<double> largest_offset, Runner& runner);

}  // namespace unblink::colours
