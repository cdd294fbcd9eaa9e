#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>

#include <Eigen/Core>

#include "numerics/statistics.h"
#include "table/columns/quantities.h"
#include "unblink/analysis/result.h"

namespace unblink {

// A result that holds what is known once the table is open.
Result BeginResult(std::string analysis, const Quantities& table);

// An interval of no width marks a value that was given or chosen, and is left out.
Estimate MakeEstimate(std::string name, std::string label, std::optional<Interval> interval,
                      std::string unit = "");

// To the nearest 0.0001, which keeps files short and loses nothing that was measured.
double ForTable(double value);

template <class Rows, class Value = std::identity>
Column ColumnOver(std::string name, const Rows& rows, const Value& value_of = {}) {
  Column::Numbers values;
  values.reserve(rows.size());
  for (const auto& row : rows)
    values.push_back(ForTable(static_cast<double>(std::invoke(value_of, row))));
  return {std::move(name), std::move(values)};
}

template <class Rows>
Column Ids(const Rows& rows) {
  return ColumnOver("id", rows,
                    [&](const auto& row) { return static_cast<double>(&row - rows.data() + 1); });
}

// To nine digits, for a curve.
Column ColumnOf(std::string name, const Eigen::ArrayXd& values);

// Turns frames into seconds if the frame rate is known.
class Clock {
 public:
  explicit Clock(std::optional<double> frame_rate) : frame_rate_(frame_rate) {}

  double Time(double frames) const { return frames / frame_rate_.value_or(1); }
  double Rate(double per_frame) const { return per_frame * frame_rate_.value_or(1); }
  const char* time_unit() const { return frame_rate_ ? "s" : "frames"; }
  const char* rate_unit() const { return frame_rate_ ? "1/s" : "1/frame"; }

 private:
  std::optional<double> frame_rate_;
};

}  // namespace unblink
