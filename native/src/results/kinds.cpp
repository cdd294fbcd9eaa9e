#include "results/kinds.h"

#include <boost/algorithm/string/replace.hpp>

#include "results/colour_vocabulary.h"
#include "results/columnar_vocabulary.h"
#include "results/diagnostic_kinds.h"
#include "results/orientation_vocabulary.h"

namespace unblink {

Estimate MakeEstimate(const EstimateKind& kind, const std::optional<Interval>& interval,
                      Origin origin, std::string unit) {
  Estimate estimate{.name = std::string(kind.name),
                    .label = std::string(kind.label),
                    .unit = std::move(unit),
                    .group = kind.group,
                    .scale = kind.scale,
                    .origin = origin,
                    .usable = interval.has_value()};
  if (!interval) return estimate;
  estimate.value = interval->value;
  if (interval->low < interval->high) {
    estimate.low = interval->low;
    estimate.high = interval->high;
  }
  return estimate;
}

Curve MakeCurve(const CurveKind& kind, Table table, const Clock& clock) {
  const auto with_units = [&](std::string_view label) {
    std::string text(label);
    boost::replace_all(text, "TIME", clock.time_unit());
    boost::replace_all(text, "RATE", clock.rate_unit());
    return text;
  };
  return {std::string(kind.name),
          std::string(kind.title),
          with_units(kind.x_label),
          with_units(kind.y_label),
          kind.log_x,
          kind.log_y,
          std::move(table),
          kind.group,
          std::string(kind.value_label)};
}

const DiagnosticKind* FindDiagnosticKind(std::string_view code) {
  if (const auto* kind = TryFindNamed(kColumnarDiagnostics, code)) return kind;
  if (const auto* kind = TryFindNamed(kOrientationDiagnostics, code)) return kind;
  if (const auto* kind = TryFindNamed(kColourDiagnostics, code)) return kind;
  return TryFindNamed(kDiagnosticKinds, code);
}

}  // namespace unblink
