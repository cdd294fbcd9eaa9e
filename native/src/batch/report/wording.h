// Numbers and names of a comparison, as people read them.
#pragma once

#include <cmath>
#include <string>

#include "batch/comparing/evaluation.h"
#include "results/readable_tables.h"

namespace unblink {

// Densities are easier to grasp per square or cubic micrometre.
inline double FactorForReading(const Estimate& kind) {
  if (kind.unit == "1/nm^3") return 1e9;
  return kind.unit == "1/nm^2" ? 1e6 : 1;
}
inline std::string UnitForReading(const Estimate& kind) {
  if (kind.unit == "1/nm^3") return "per µm³";
  return kind.unit == "1/nm^2" ? "per µm²" : kind.unit;
}
inline std::string TitleOf(const Estimate& kind) {
  return kind.unit.empty() ? kind.label : Text(kind.label, " (", UnitForReading(kind), ")");
}

// Empty for a NaN.
inline std::string Readable(double value) { return std::isnan(value) ? "" : Digits(value); }
inline std::string Readable(const Interval& interval) {
  if (std::isnan(interval.low)) return Readable(interval.value);
  return Text(Digits(interval.value), " (", Digits(interval.low), " to ", Digits(interval.high),
              ")");
}
inline std::string ReadablePValue(double p_value) {
  constexpr double kSmallest = 0.0001;
  if (std::isnan(p_value)) return "";
  return p_value < kSmallest ? Text("< ", kSmallest) : Text(Rounded(p_value));
}

// A difference is in the measure's unit, and a ratio has none.
inline Interval ChangeForReading(const Measure& measure, const GroupEstimate& change) {
  return change.interval * (measure.in_logs ? 1 : FactorForReading(measure.kind));
}

}  // namespace unblink
