// Tries scales on a grid. For each, the heights of the two peaks follow by linear least squares.
#include "fitting/starting_models.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// These are all judgements. They choose where a fit starts, and so which local minimum it finds.
//
// The grid of scales, as shares of the longest distance. Neighbours differ by a factor of 1.5.
constexpr Eigen::Index kGridScales = 12;
constexpr double kSmallestGridScale = 0.005;
constexpr double kLargestGridScale = 0.4;
// Clusters over this many times as wide as the localization error make a peak of their own.
constexpr double kFarApartRatio = 3;
// For models without clusters. It is high, but leaves the fit room to move both ways.
constexpr double kStartingShare = 0.8;
// A fit in logarithms cannot bring a peak back from nothing. So a peak's estimate is raised to this
// many extra neighbours for a point. Where there are two peaks, that of the repeats then starts
// between these shares of the height that it would have alone.
constexpr double kFewestNeighbours = 1e-2;
constexpr double kLeastRepeatShare = 0.05;
constexpr double kMostRepeatShare = 0.95;
// Ranks a start that is denser than its model allows behind those that are not.
constexpr double kOvercrowdingPenalty = 1e3;

struct Start {
  PointModel model;
  double contrast = 0;
};

// The increments, evened out over neighbouring annuli. Weights from each one's own would favour
// those that chance or rounded positions left empty, and hide the peaks of a small pattern.
ArrayXd Smoothed(const PairAnnuli& annuli) {
  constexpr Eigen::Index kEachSide = 2;
  return ArrayXd::NullaryExpr(annuli.areas.size(), [&](Eigen::Index i) {
    const auto near = Eigen::seq(std::max<Eigen::Index>(i - kEachSide, 0),
                                 std::min(i + kEachSide, annuli.areas.size() - 1));
    return annuli.areas[i] * annuli.increments(near).sum() / annuli.areas(near).sum();
  });
}

// Fits the peaks' heights at the scales of `model`. With clusters, the clustered share stays 1.
Start WithHeights(const PairAnnuli& annuli, const ModelFamily& family, const MatrixXd& whitening,
                  PointModel model) {
  const ArrayXd scale = Smoothed(annuli).max(annuli.areas) + 1 / annuli.pairs_per_increment;
  const auto weighted = [&](const ArrayXd& increments) -> VectorXd {
    if (whitening.size() > 0) return whitening * increments.matrix();
    return increments / scale;
  };
  const auto coefficient = [](const VectorXd& peak, const VectorXd& target) {
    return peak.dot(target) / peak.squaredNorm();
  };
  const bool has_clusters = family.traits().has_clusters;
  if (!has_clusters) model.clustered_share = family.clustered_share.value_or(kStartingShare);
  const ArrayXd narrow = PairAnnuli::Steps(model.Error().PairsWithin(annuli.edges, 0));
  const ArrayXd wide = PairAnnuli::Steps(model.ClusterExcess(annuli.edges));
  const VectorXd excess = weighted(annuli.increments - annuli.level * annuli.areas);
  const VectorXd near = weighted(narrow);
  const VectorXd far = weighted(wide);
  const double least = kFewestNeighbours / annuli.intensity;
  double repeats = 0;
  if (family.has_appearances && has_clusters) {
    const double alone = std::max(least, coefficient(near, excess));
    repeats = std::clamp(coefficient(near - coefficient(far, near) * far, excess),
                         kLeastRepeatShare * alone, kMostRepeatShare * alone);
  } else if (family.has_appearances) {
    repeats = std::max(least, coefficient(near, excess - far));
  }
  const double height =
      has_clusters ? std::max(least, coefficient(far, excess - repeats * near)) : 1;
  const double seen =
      family.has_appearances ? repeats * annuli.intensity / model.clustered_share : 1;
  const double molecules = annuli.intensity * model.clustered_share / seen;
  model.appearances = seen;
  model.cluster_density = has_clusters ? 1 / height : molecules;
  model.SetMoleculesPerCluster(molecules * model.kind->main_share(model) / model.cluster_density,
                               family.form);
  return {model, annuli.Residuals(repeats * narrow + height * wide, whitening).squaredNorm() +
                     kOvercrowdingPenalty * family.kind->overcrowding(model)};
}

// The share at which `whole`, a model with a share of 1, takes on what the family fixes.
double SettledShare(const ModelFamily& family, const PointModel& whole) {
  if (!family.traits().has_clusters) return 1;
  if (family.clustered_share) return *family.clustered_share;
  if (family.cluster_density)
    return std::min(1.0, std::sqrt(*family.cluster_density / whole.cluster_density));
  return std::min(1.0,
                  family.has_appearances
                      ? whole.appearances.value_or(1) / family.appearances.value_or(1)
                      : whole.molecules_per_cluster / family.molecules_per_cluster.value_or(1));
}

// Two scales close together may only be sharing one peak, so the best start whose scales are far
// apart is kept as well. The key says whether they are.
std::map<bool, Start> BestOnGrid(const PairAnnuli& annuli, const ModelFamily& family,
                                 const MatrixXd& whitening, const OwnValues& own) {
  const auto scales = [&](std::optional<double> fixed) -> ArrayXd {
    if (fixed) return ArrayXd::Constant(1, *fixed);
    return annuli.longest() * ArrayXd::LinSpaced(kGridScales, std::log(kSmallestGridScale),
                                                 std::log(kLargestGridScale))
                                  .exp();
  };
  std::map<bool, Start> best;
  for (const double precision : scales(family.precision)) {
    for (const double size : scales(family.cluster_size)) {
      if (!family.precision && !family.cluster_size && size < precision) continue;
      const Start start =
          WithHeights(annuli, family, whitening, family.WithScales(size, precision, own));
      const bool far_apart = family.has_appearances && size > kFarApartRatio * precision;
      if (std::isfinite(start.contrast) &&
          (!best.contains(far_apart) || start.contrast < best[far_apart].contrast))
        best[far_apart] = start;
    }
  }
  return best;
}

}  // namespace

std::vector<VectorXd> StartingLogs(const PairAnnuli& annuli, const ModelFamily& family,
                                   const MatrixXd& whitening) {
  std::vector<VectorXd> starts;
  const auto add_best = [&](const MatrixXd& weights) {
    for (const OwnValues& own : family.kind->starts) {
      for (const auto& [far_apart, start] : BestOnGrid(annuli, family, weights, own)) {
        starts.emplace_back(ModelFamily::ToLogs(start.model) +
                            family.ShareStep() * std::log(SettledShare(family, start.model)));
      }
    }
  };
  add_best(whitening);
  // Whitening for a model with a wide scale hides that scale from the grid, which is too coarse.
  if (whitening.size() > 0 && family.has_appearances) add_best({});
  return starts;
}

}  // namespace unblink
