#include "data/table_rows.h"

#include <cmath>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>

#include "base/parallel_sort.h"
#include "base/text.h"

namespace unblink {

void SortRows(std::vector<Localization>& rows, Runner& runner) {
  const auto is_before = [](const Localization& a, const Localization& b) {
    if (a.frame != b.frame) return a.frame < b.frame;
    if (a.x != b.x) return a.x < b.x;
    return std::tie(a.y, a.uncertainty, a.row) < std::tie(b.y, b.uncertainty, b.row);
  };
  ParallelSort(std::span(rows), is_before, runner);
}

TableRows ReadRows(const Quantities& table, Runner& runner) {
  const auto values_or = [&](Role role, double otherwise) {
    return table.Find(role) ? table.Values(role) : Column::Numbers(table.table().rows(), otherwise);
  };
  const Column::Numbers frame = values_or(Role::kFrame, 0);
  const Column::Numbers x = table.Values(Role::kX);
  const Column::Numbers y = table.Values(Role::kY);
  const Column::Numbers uncertainty = values_or(Role::kUncertainty, 1);

  std::vector<Localization> usable;
  usable.reserve(x.size());
  LeftOut unusable;
  for (std::size_t row = 0; row < x.size(); ++row) {
    if (!table.IsTaken(row)) continue;
    // A fit that has failed can give any number.
    const auto is_length = [](double value) { return std::abs(value) <= kLargestLength; };
    if (!is_length(x[row]) || !is_length(y[row]) || !std::isfinite(frame[row]) ||
        !is_length(uncertainty[row]) || uncertainty[row] < 1 / kLargestLength) {
      if (unusable.rows++ == 0) unusable.first_row = static_cast<std::uint32_t>(row);
      continue;
    }
    if (frame[row] < 0 || frame[row] > kLargestFrame || frame[row] != std::floor(frame[row])) {
      table.FailAt(
          row,
          Text("the frame is ", frame[row], "; it must be a whole number from 0 to ", kLargestFrame,
               ". If the column is not the frame, name another or none as frame_column"));
    }
    usable.push_back({{x[row], y[row]},
                      uncertainty[row],
                      static_cast<Frame>(frame[row]),
                      static_cast<std::uint32_t>(row)});
  }
  if (usable.empty()) {
    table.FailAt(unusable.first_row,
                 "no row has a position within a metre, a frame and an uncertainty above 0");
  }
  SortRows(usable, runner);
  return {std::move(usable), unusable};
}

std::optional<std::size_t> FirstMergedRow(const Quantities& table) {
  if (!table.Find(Role::kDetections)) return std::nullopt;
  const Column::Numbers detections = table.Values(Role::kDetections);
  for (std::size_t row = 0; row < detections.size(); ++row) {
    if (detections[row] > 1 && table.IsTaken(row)) return row;
  }
  return std::nullopt;
}

Column::Numbers DetectionsOf(const Quantities& table) {
  return FirstMergedRow(table) ? table.Values(Role::kDetections) : Column::Numbers();
}

}  // namespace unblink
