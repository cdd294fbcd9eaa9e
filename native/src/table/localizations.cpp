#include "table/localizations.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/text.h"

namespace unblink {

std::optional<std::size_t> FirstMergedRow(const Quantities& table) {
  const auto column = table.Find(Role::kDetections);
  if (!column) return std::nullopt;
  const Column::Numbers detections = table.Numbers(*column);
  const auto merged = std::ranges::find_if(detections, [](double count) { return count > 1; });
  if (merged == detections.end()) return std::nullopt;
  return merged - detections.begin();
}

std::vector<Localization> UsableRows(const Quantities& table, std::vector<std::string>& warnings) {
  const auto timed = table.Find(Role::kFrame);
  const Column::Numbers frame =
      timed ? table.Numbers(*timed) : Column::Numbers(table.table().rows(), 0);
  const Column::Numbers x = table.Nanometres(table.Require(Role::kX, "x"));
  const Column::Numbers y = table.Nanometres(table.Require(Role::kY, "y"));
  const auto stated = table.Find(Role::kUncertainty);
  const Column::Numbers uncertainty =
      stated ? table.Nanometres(*stated) : Column::Numbers(x.size(), 1);

  std::vector<Localization> usable;
  usable.reserve(x.size());
  std::size_t first_unusable = x.size();
  for (std::size_t row = 0; row < x.size(); ++row) {
    if (!std::isfinite(x[row]) || !std::isfinite(y[row]) || !std::isfinite(frame[row]) ||
        !std::isfinite(uncertainty[row]) || uncertainty[row] < 1 / kLargestLength) {
      first_unusable = std::min(first_unusable, row);
      continue;
    }
    if (frame[row] < 0 || frame[row] > kLargestFrame || frame[row] != std::floor(frame[row])) {
      table.FailAt(row, Text("the frame is ", frame[row], "; it must be a whole number from 0 to ",
                             kLargestFrame));
    }
    if (std::max({std::abs(x[row]), std::abs(y[row]), uncertainty[row]}) > kLargestLength) {
      table.FailAt(row, "the position or its uncertainty is over a metre. Remove this row");
    }
    usable.push_back({{x[row], y[row]},
                      uncertainty[row],
                      static_cast<Frame>(frame[row]),
                      static_cast<std::uint32_t>(row)});
  }
  if (usable.empty()) {
    table.FailAt(0, "no row has a finite position, a frame and an uncertainty above 0");
  }
  if (usable.size() < x.size()) {
    warnings.push_back(Text("Left out ", Counted(x.size() - usable.size(), "row"),
                            " with a missing, NaN or infinite position, frame or uncertainty, or "
                            "an uncertainty of 0 or less. The first is on ",
                            table.Place(first_unusable), "."));
  }
  std::ranges::sort(usable, {}, [](const Localization& l) {
    return std::tie(l.frame, l.x, l.y, l.uncertainty, l.row);
  });
  return usable;
}

}  // namespace unblink
