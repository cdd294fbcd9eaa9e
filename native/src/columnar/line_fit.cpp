#include "columnar/line_fit.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "models/kinds/spaced_clusters.h"
#include "numerics/least_squares.h"

namespace unblink::columnar {
namespace {

using Eigen::ArrayXd;
using Eigen::Vector2d;
using Eigen::VectorXd;
using std::numbers::pi;

// Of the roots of the counts, whose noise is alike in all annuli (Anscombe, 1948). Its parameters
// are the logarithms of the size and of a point's neighbours on its own line, which the pairs fix
// whatever the share.
class Contrast {
 public:
  Contrast(const ProjectedPairs& pairs, const ClusterModel& kind) : pairs_(pairs), kind_(kind) {
    // Judgements that keep the search finite. Sizes are shares of the longest distance.
    constexpr double kFewestNeighbours = 0.05;
    constexpr double kMostNeighbours = 1e4;
    constexpr double kSmallestSize = 1.0 / 256;
    constexpr double kLargestSize = 0.5;
    const double longest = pairs.edges.maxCoeff();
    bounds_ = {Vector2d(std::log(kSmallestSize * longest), std::log(kFewestNeighbours)),
               Vector2d(std::log(kLargestSize * longest), std::log(kMostNeighbours))};
  }

  // From the best node of a grid.
  LineFit Fit(double share) const {
    constexpr int kNodes = 10;  // Along each parameter.
    VectorXd start = bounds_.lower;
    double least = std::numeric_limits<double>::infinity();
    for (int size = 0; size < kNodes; ++size) {
      for (int count = 0; count < kNodes; ++count) {
        const VectorXd logs =
            Vector2d(std::lerp(bounds_.lower[0], bounds_.upper[0], (size + 0.5) / kNodes),
                     std::lerp(bounds_.lower[1], bounds_.upper[1], (count + 0.5) / kNodes));
        if (const double contrast = Residuals(logs, share).squaredNorm(); contrast < least) {
          least = contrast;
          start = logs;
        }
      }
    }
    return From(start, share);
  }

  LineFit Refit(const PointModel& near, double share) const {
    const Vector2d logs(std::log(near.shape.size),
                        std::log(near.molecules_per_cluster * near.clustered_share));
    return From(logs.cwiseMax(bounds_.lower).cwiseMin(bounds_.upper), share);
  }

 private:
  PointModel Section(const VectorXd& logs, double share) const {
    const double count = std::exp(logs[1]) / share;
    return {{.size = std::exp(logs[0])},
            share * pairs_.density / count,
            count,
            std::nullopt,
            0,
            share,
            &kind_};
  }

  VectorXd Residuals(const VectorXd& logs, double share) const {
    // With these added, the mean root of a Poisson count is the root of its mean.
    constexpr double kToCount = 3.0 / 8;
    constexpr double kToMean = 1.0 / 8;
    const ArrayXd means = pairs_.of_chance * PairCorrelationOf(Section(logs, share), pairs_.edges);
    return (pairs_.counts + kToCount).sqrt() - (means.max(0.0) + kToMean).sqrt();
  }

  LineFit From(const VectorXd& start, double share) const {
    const Minimum minimum = MinimizeSquares(
        [&](const VectorXd& logs) { return Residuals(logs, share); }, start, bounds_);
    return {Section(minimum.parameters, share), minimum.sum_of_squares, minimum.converged};
  }

  const ProjectedPairs& pairs_;
  const ClusterModel& kind_;
  Bounds bounds_;
};

double MeanNeighbours(const PointModel& section, double radius) {
  return section.Intensity() *
         (pi * radius * radius + section.ClusterExcess(ArrayXd::Constant(1, radius))[0]);
}

// Judgements: a radius that holds most of a point's own line, and a discount at which a typical
// point's neighbours weigh about exp(-1).
std::optional<Inequality> InequalityAtScaleOf(const PointModel& section, const Pattern& pattern,
                                              const Projection& projection, Runner& runner) {
  constexpr double kSizes = 2.5;
  constexpr double kLowestDiscount = 0.6;
  const double radius = kSizes * section.shape.size;
  return projection.InequalityOf(
      pattern, radius, std::max(1 - 1 / MeanNeighbours(section, radius), kLowestDiscount), runner);
}

// With the same pairs, a lower share makes the points less equal. So it is found by bisection.
LineFit WithShare(const Contrast& contrast, LineFit fit, const Inequality& seen) {
  constexpr double kLeastShare = 0.05;  // A judgement.
  constexpr int kHalvings = 8;          // To within 1% of the share.
  const NeighbourCurves curves(fit.section, ArrayXd::Constant(1, seen.radius));
  const auto is_too_equal = [&](const PointModel& section) {
    return std::log(curves.A(section, seen.discount)[0]) +
               (1 - seen.discount) * MeanNeighbours(section, seen.radius) <
           seen.value;
  };
  const double count_if_all = fit.section.molecules_per_cluster;
  const bool needs_others = is_too_equal(fit.section);
  double low = kLeastShare;
  double high = 1;
  for (int halving = 0; needs_others && halving < kHalvings; ++halving) {
    const double share = std::sqrt(low * high);
    fit = contrast.Refit(fit.section, share);
    (is_too_equal(fit.section) ? high : low) = share;
  }
  fit.count_if_all = count_if_all;
  return fit;
}

}  // namespace

ArrayXd PairCorrelationOf(const PointModel& section, const ArrayXd& edges) {
  return 1 + Steps(section.ClusterExcess(edges)) / (pi * Steps(edges.square()));
}

LineFits FitLines(const Pattern& pattern, const Projection& projection, std::optional<double> share,
                  Runner& runner) {
  const ProjectedPairs pairs = projection.Pairs(pattern, runner);
  const Contrast of_random(pairs, Thomas());
  const Contrast of_spaced(pairs, SpacedClusters());
  const LineFit random = of_random.Fit(share.value_or(1));
  const LineFit spaced = of_spaced.Fit(share.value_or(1));
  const std::optional<Inequality> seen =
      share ? std::nullopt : InequalityAtScaleOf(random.section, pattern, projection, runner);
  if (!seen) return {random, spaced};
  return {WithShare(of_random, random, *seen), WithShare(of_spaced, spaced, *seen)};
}

}  // namespace unblink::columnar
