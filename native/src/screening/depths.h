// What a table's z is worth: which values can be used, and how large their errors are.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/runner.h"
#include "data/recording.h"
#include "numerics/statistics.h"
#include "table/columns/quantities.h"

namespace unblink {

struct DepthScreening {
  enum class Use : std::uint8_t { kNoColumn, kUnreadable, kConstant, kUsed };
  // Where the size of the errors comes from.
  enum class Errors : std::uint8_t { kUnknown, kStated, kMeasured };

  Use use = Use::kNoColumn;
  LeftOut failed;                    // Rows that are kept with no z.
  std::vector<double> piled_values;  // Those that failed fits seem to be given.
  Errors errors = Errors::kUnknown;
  Interval typical_error;       // Of one row, in nm. If the errors are unknown, it is a guess.
  std::optional<double> drift;  // Along z, in nm, if there is enough to matter.
};

// The depth of each row of the table, with a variance that is right only up to a common factor.
// Empty if z cannot be used. `rows` are those that can be analysed.
std::vector<Depth> ReadDepths(const Quantities& table, const std::vector<Localization>& rows,
                              DepthScreening& screening);

// Finds that factor from the steps between consecutive frames, and applies it.
void CalibrateDepths(const Quantities& table, Recording& recording, DepthScreening& screening,
                     Runner& runner);

}  // namespace unblink
