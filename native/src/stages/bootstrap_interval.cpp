#include "stages/bootstrap_interval.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace unblink {

BootstrapSpread SpreadOf(const ModelQuantity& quantity, const PointModel& model,
                         std::span<const PointModel> refits) {
  constexpr std::size_t kRefitsPerOutlier = 40;  // 2.5% lie outside on each side.
  const double value = quantity(model);
  if (refits.size() < kFewestRefits) return {Exactly(value)};
  std::vector<double> values(refits.size());
  std::ranges::transform(refits, values.begin(), quantity);
  std::ranges::sort(values);
  if (values.front() == values.back()) return {Exactly(value)};
  const Eigen::ArrayXd errors =
      Eigen::Map<Eigen::ArrayXd>(values.data(), std::ssize(values)) / value - 1;
  const std::size_t outside = std::max<std::size_t>((values.size() + 1) / kRefitsPerOutlier, 1) - 1;
  // Percentiles count a fit's bias twice, so the truth lies beyond them on the side that it leaves.
  const double median = values[values.size() / 2];
  const double correction = median > 0 && value > 0 ? std::pow(value / median, 2) : 1;
  return {{value, std::min(values[outside] * std::min(correction, 1.0), value),
           std::max(values[values.size() - 1 - outside] * std::max(correction, 1.0), value)},
          errors.mean(),
          std::sqrt(errors.square().mean())};
}

Interval Product(const Interval& fitted, const Interval& factor) {
  if (fitted.low >= fitted.high) return fitted * factor.value;
  const auto reach = [&](double ratio) {
    return std::exp(std::hypot(std::log(ratio), kZ95 * LogError(factor)));
  };
  return Interval{fitted.value, fitted.value / reach(fitted.value / fitted.low),
                  fitted.value * reach(fitted.high / fitted.value)} *
         factor.value;
}

}  // namespace unblink
