#include "table/localizations.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/text.h"

namespace unblink {
namespace {

void RefuseMergedRows(const Quantities& table) {
  const auto column = table.Find(Role::kDetections);
  if (!column) return;
  const Column::Numbers detections = table.Numbers(*column);
  const auto merged = std::ranges::find_if(detections, [](double count) { return count > 1; });
  if (merged == detections.end()) return;
  table.FailAt(static_cast<std::size_t>(merged - detections.begin()),
               Text("the rows are already merged (this one holds ", *merged,
                    " detections), so the blinking can no longer be measured. Use the table as it "
                    "was before merging: in ThunderSTORM, press Reset and export again"));
}

}  // namespace

std::vector<Localization> RawLocalizations(const Quantities& table,
                                           std::vector<std::string>& warnings) {
  const Column::Numbers frame = table.Numbers(table.Require(Role::kFrame, "frame"));
  RefuseMergedRows(table);
  const Column::Numbers x = table.Nanometres(table.Require(Role::kX, "x"));
  const Column::Numbers y = table.Nanometres(table.Require(Role::kY, "y"));
  const auto stated = table.Find(Role::kUncertainty);
  const Column::Numbers uncertainty =
      stated ? table.Nanometres(*stated) : Column::Numbers(x.size(), 1);

  std::vector<Localization> usable;
  usable.reserve(x.size());
  std::size_t first_unusable = x.size();
  for (std::size_t row = 0; row < x.size(); ++row) {
    if (!std::isfinite(x[row]) || !std::isfinite(y[row]) || std::isnan(frame[row]) ||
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
