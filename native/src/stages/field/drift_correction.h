#pragma once

#include <cstdint>
#include <optional>

#include "drift/drift_fit.h"
#include "numerics/statistics.h"
#include "table/columns/quantities.h"

namespace unblink {

// What was made of the drift along x and y, or along z.
struct DriftOutcome {
  enum class Kind : std::uint8_t {
    kCorrected,
    kNone,     // There is too little to matter.
    kUnknown,  // The table cannot tell.
  };
  Kind kind = Kind::kUnknown;
  Interval distance;  // The farthest apart that the sample was at two times, in nm.
};

struct DriftCorrection {
  DriftFit fit;
  DriftOutcome lateral;
  std::optional<DriftOutcome> axial;
  std::size_t beads = 0;
  double precision = 0;  // The typical error of one localization, in nm.
  // The input, with its own columns and units. The rows of the chosen channel are moved to where
  // they would lie had the sample stayed at its mean position.
  Table table;
};

// From all rows of the chosen channel, whatever part of them is analysed afterwards. Throws
// DataError if they have no frames, or are too few.
DriftCorrection CorrectDrift(const Quantities& table, Runner& runner);

}  // namespace unblink
