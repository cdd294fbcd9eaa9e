#include "fitting/axial_fit.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include <boost/math/tools/minima.hpp>

#include "numerics/fast_exp.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;

// The numbers in this file are judgements.

// In standard deviations of a cluster as it is seen. They hold 95% of its pairs.
constexpr double kLateralReach = 3.5;
// So many pairs give a height to about 1%, and more would only slow the bootstrap.
constexpr double kMostPairs = 20'000;
// The least spread that is tried, as a share of the slab's thickness.
constexpr double kSmallestSpread = 2e-4;

const DepthView& ViewOf(const ObservedRegion& observed) {
  return observed.depth().value();  // NOLINT(bugprone-unchecked-optional-access): it throws.
}

// Where `log_likelihood` is highest. A coarse scan comes first, since it is flat at both ends.
template <class Function>
double BestSpread(double thickness, const Function& log_likelihood) {
  constexpr int kScanned = 9;
  constexpr int kBits = 9;
  const double lowest = std::log(kSmallestSpread * thickness);
  const double step = (std::log(thickness) - lowest) / (kScanned - 1);
  const auto loss = [&](double place) { return -log_likelihood(std::exp(lowest + place * step)); };
  Eigen::Index best = 0;
  ArrayXd::LinSpaced(kScanned, 0, kScanned - 1).unaryExpr(loss).eval().minCoeff(&best);
  const auto middle = static_cast<double>(best);
  const double place =
      boost::math::tools::brent_find_minima(loss, std::max(middle - 1, 0.0),
                                            std::min(middle + 1, kScanned - 1.0), kBits)
          .first;
  return std::exp(lowest + place * step);
}

}  // namespace

AxialPairs::AxialPairs(const Pattern& pattern, const ObservedRegion& observed, LagRange lags,
                       const PointModel& model, Runner& runner)
    : model_(model), slab_(ViewOf(observed).slab()), profile_(ViewOf(observed).ProfileOf(pattern)) {
  const std::vector<double>& errors = pattern.depth_errors;
  const auto count = static_cast<double>(pattern.points.size());
  const double mean_square =
      std::inner_product(errors.begin(), errors.end(), errors.begin(), 0.0) / count;
  model_.precision_z = std::sqrt(mean_square);
  model_.share_seen = observed.ShareSeen(pattern);
  of_chance_ = (1 + (observed.density() == nullptr ? 0 : observed.density()->variance())) /
               model_.share_seen;

  const Radii radii{std::min(kLateralReach * std::hypot(model.shape.Spread(), model.precision),
                             observed.longest()),
                    48};
  const auto in_annuli = [&](const ArrayXd& k) -> ArrayXd {
    return k.tail(radii.steps) - k.head(radii.steps);
  };
  const ArrayXd areas = in_annuli(BallVolumes(radii.values(), 2));
  const ArrayXd of_cluster = (in_annuli(model.ClusterExcess(radii.values())) / areas).max(0.0);
  const ArrayXd of_molecule = in_annuli(model.RepeatExcess(radii.values())) / areas;

  const double expected =
      count * model.Intensity() / 2 * ((of_chance_ + of_cluster + of_molecule) * areas).sum();
  const NeighborSearch search(pattern.points, radii.longest);
  const auto add = [&](std::uint32_t i, std::uint32_t j, const Point&, double squared) {
    if (!lags.is_everything() && !lags.Holds(pattern.frames[i] - pattern.frames[j])) return;
    const Eigen::Index annulus =
        std::clamp<Eigen::Index>(radii.IndexOf(std::sqrt(squared)) - 1, 0, radii.steps - 1);
    pairs_.push_back(
        {std::abs(pattern.depths[i] - pattern.depths[j]),
         mean_square > 0 ? (errors[i] * errors[i] + errors[j] * errors[j]) / (2 * mean_square) : 1,
         of_cluster[annulus], of_molecule[annulus]});
  };
  const auto stride = static_cast<std::size_t>(1 + std::min(expected / kMostPairs, count));
  for (std::size_t place = 0; place < pattern.points.size(); place += stride) {
    runner.CheckCancel();
    search.ForEachPairFrom(place, radii.longest, add);
  }
}

double AxialPairs::Density(const Pair& pair, double dz, double spread, double precision) const {
  constexpr double kLargestExponent = 50;
  double density = of_chance_ * profile_.Overlap(dz) / profile_.thickness();
  double total = of_chance_;
  const auto add = [&](double amount, double variance) {
    if (amount == 0) return;
    const double deviation = std::sqrt(variance) + 1e-9;
    density += amount * slab_.ShareUncut(dz) / deviation *
               (std::numbers::inv_sqrtpi / std::numbers::sqrt2) *
               ExpOfMinus(std::min(dz * dz / (2 * deviation * deviation), kLargestExponent));
    // What the faces cut off is in proportion to |dz|, and so follows from its mean.
    total += amount * slab_.ShareUncut(deviation * std::numbers::sqrt2 * std::numbers::inv_sqrtpi);
  };
  const double of_errors = 2 * precision * precision * pair.relative_variance;
  add(pair.of_cluster, 2 * spread * spread + of_errors);
  add(pair.of_molecule, of_errors);
  return 2 * density / total;
}

double AxialPairs::LogLikelihood(double spread, double precision) const {
  double sum = 0;
  for (const Pair& pair : pairs_)
    sum += std::log(Density(pair, pair.dz, spread, precision) + 1e-300);
  return sum;
}

PointModel AxialPairs::Fit() const {
  constexpr int kAlternations = 3;
  constexpr double kUsualAxialRatio = 2;  // To start from.
  const double thickness = slab_.thickness();
  PointModel model = model_;
  if (model.appearances) model.precision_z = kUsualAxialRatio * model.precision;
  double spread = 0;
  for (int round = 0; round < (model.appearances ? kAlternations : 1); ++round) {
    if (round > 0) {
      model.precision_z =
          BestSpread(thickness, [&](double precision) { return LogLikelihood(spread, precision); });
    }
    spread = BestSpread(thickness,
                        [&](double trial) { return LogLikelihood(trial, model.precision_z); });
  }
  model.size_z = spread / model.shape.WithSize(1).Spread();
  return model;
}

AxialPairs::Histogram AxialPairs::Compare(const PointModel& fitted) const {
  constexpr Eigen::Index kBins = 24;
  constexpr double kSpreadsShown = 8;
  const double spread = fitted.SpreadZ();
  const double step =
      std::min(kSpreadsShown * std::hypot(spread, fitted.precision_z), slab_.thickness()) / kBins;
  Histogram histogram{ArrayXd::LinSpaced(kBins, 0.5, kBins - 0.5) * step, ArrayXd::Zero(kBins),
                      ArrayXd::Zero(kBins)};
  const auto count = static_cast<double>(pairs_.size());
  for (const Pair& pair : pairs_) {
    if (pair.dz < step * kBins)
      histogram.observed[std::min(static_cast<Eigen::Index>(pair.dz / step), kBins - 1)] +=
          1 / (step * count);
    histogram.fitted += histogram.distances.unaryExpr(
        [&](double dz) { return Density(pair, dz, spread, fitted.precision_z) / count; });
  }
  return histogram;
}

}  // namespace unblink
