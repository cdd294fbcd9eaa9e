// What a vocabulary says of an estimate, a curve and a diagnostic.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "numerics/statistics.h"
#include "results/clock.h"
#include "unblink/analysis/result.h"

namespace unblink {

struct EstimateKind {
  std::string_view name;
  std::string_view label;
  Group group;
  Scale scale = Scale::kPositive;
};

// An interval of no width marks a value that has none, and is left out.
Estimate MakeEstimate(const EstimateKind& kind, const std::optional<Interval>& interval,
                      Origin origin, std::string unit = "");

// In a label, TIME and RATE stand for the units of the table's clock.
struct CurveKind {
  std::string_view name;
  Group group;
  std::string_view title;
  std::string_view y_label;
  std::string_view x_label = "Distance r (nm)";
  bool log_x = false;
  bool log_y = false;
  std::string_view value_label;  // Only a map has one.
};

Curve MakeCurve(const CurveKind& kind, Table table, const Clock& clock = Clock(std::nullopt));

struct DiagnosticKind {
  std::string_view name;  // Its code, which is stable.
  Weight weight = Weight::kNote;
  // Groups and estimates that it concerns, by name, with commas between them. "molecules" is the
  // group.
  std::string_view concerns;
  // Completes "Take care: ...", for one that can make or hide clustering.
  std::string_view caution;
};

// From the vocabularies of all topics. Null if none has the code.
const DiagnosticKind* FindDiagnosticKind(std::string_view code);

}  // namespace unblink
