#include "results/vocabulary.h"

#include <boost/algorithm/string/replace.hpp>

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

Curve MakeCurve(CurveName name, Table table, const Clock& clock) {
  const auto with_units = [&](std::string_view label) {
    std::string text(label);
    boost::replace_all(text, "TIME", clock.time_unit());
    boost::replace_all(text, "RATE", clock.rate_unit());
    return text;
  };
  return {std::string(name->name),
          std::string(name->title),
          with_units(name->x_label),
          with_units(name->y_label),
          name->log_x,
          name->log_y,
          std::move(table),
          name->group};
}

}  // namespace unblink
