#include "summary/border_estimates.h"

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

namespace unblink {
namespace {

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

// The mean sum of amounts up to each radius, over the places that far inside.
// for_each_distance(place, limit, count) calls count(distance, amount) for those of one place.
template <class BorderOf, class ForEachDistance>
Eigen::ArrayXd ReducedSample(std::size_t places, const Radii& radii, bool exact, Runner& runner,
                             const BorderOf& border_of, const ForEachDistance& for_each_distance) {
  enum Column : std::uint8_t { kDistances, kPlaces };
  const auto add = [&](std::size_t place, Eigen::ArrayXXd& changes) {
    const double border = std::min(border_of(place), radii.longest);
    const Eigen::Index leaves =
        std::min(
            exact ? static_cast<Eigen::Index>(border / radii.step() + 1e-9) : radii.IndexOf(border),
            radii.steps) +
        1;
    changes(0, kPlaces) += 1;
    changes(leaves, kPlaces) -= 1;
    for_each_distance(place, border, [&](double distance, double amount = 1) {
      changes(radii.IndexOf(distance), kDistances) += amount;
      changes(leaves, kDistances) -= amount;
    });
  };
  const Eigen::ArrayXXd changes =
      SumOverItems(places, radii.steps + 2, 2, runner, add).topRows(radii.steps + 1);
  return RunningSum(changes.col(kDistances)) / RunningSum(changes.col(kPlaces));
}

}  // namespace

Eigen::ArrayXd BorderEstimates::K() const {
  const auto& points = pattern_.points;
  const auto& weights = pattern_.weights;
  const Region& region = observed_.region();
  return region.area() / static_cast<double>(points.size()) *
         ReducedSample(
             points.size(), radii_, region.is_rectangle(), runner_,
             [&](std::size_t i) { return region.BorderDistance(points[i], radii_.longest); },
             [&](std::size_t i, double limit, const auto& count) {
               search_.ForEachWithin(points[i], limit, [&](std::uint32_t j, double squared) {
                 if (j != i)
                   count(std::sqrt(squared), weights.empty() ? 1 : weights[i] * weights[j]);
               });
             });
}

Eigen::ArrayXd BorderEstimates::Discounted(double discount, bool around_points) const {
  const auto& points = pattern_.points;
  const auto& probes = observed_.probes();
  const auto& weights = pattern_.weights;
  const double heaviest = weights.empty() ? 1 : std::ranges::max(weights);
  const auto border_of = [&](std::size_t i) {
    return around_points ? observed_.region().BorderDistance(points[i], radii_.longest)
                         : probes[i].border_distance;
  };
  const auto losses = [&](std::size_t i, double limit, const auto& count) {
    std::vector<std::pair<double, std::uint32_t>> near;
    search_.ForEachWithin(around_points ? points[i] : probes[i], limit,
                          [&](std::uint32_t j, double squared) {
                            if (!around_points || j != i) near.emplace_back(squared, j);
                          });
    std::ranges::sort(near);
    for (double left = 1; const auto& [squared, j] : near) {
      const double loss = left * (1 - discount) * (weights.empty() ? 1 : weights[j] / heaviest);
      count(std::sqrt(squared), loss);
      left -= loss;
    }
  };
  return 1 - ReducedSample(around_points ? points.size() : probes.size(), radii_, /*exact=*/false,
                           runner_, border_of, losses);
}

Eigen::ArrayXd BorderEstimates::A(double discount) const { return Discounted(discount, true); }

Eigen::ArrayXd BorderEstimates::G() const {
  if (!pattern_.weights.empty()) return 1 - Discounted(0, true);
  const auto& points = pattern_.points;
  return ReducedSample(
      points.size(), radii_, /*exact=*/false, runner_,
      [&](std::size_t i) { return observed_.region().BorderDistance(points[i], radii_.longest); },
      [&](std::size_t i, double limit, const auto& count) {
        if (const auto distance = search_.NearestDistance(points[i], limit, i)) count(*distance);
      });
}

Eigen::ArrayXd BorderEstimates::F() const {
  if (!pattern_.weights.empty()) return 1 - Discounted(0, false);
  const auto& probes = observed_.probes();
  return ReducedSample(
      probes.size(), radii_, /*exact=*/false, runner_,
      [&](std::size_t i) { return probes[i].border_distance; },
      [&](std::size_t i, double limit, const auto& count) {
        if (const auto distance = search_.NearestDistance(probes[i], limit)) count(*distance);
      });
}

Eigen::ArrayXd JFrom(const Eigen::ArrayXd& g, const Eigen::ArrayXd& f) {
  return (f < 1).select((1 - g) / (1 - f), kNan);
}

}  // namespace unblink
