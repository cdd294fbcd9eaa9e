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

struct Start {
  PointModel model;
  double contrast = 0;
};

// `model` brings the scales. With clusters, its share stays 1.
Start WithHeights(const PairAnnuli& annuli, const ModelFamily& family, const MatrixXd& whitening,
                  PointModel model) {
  const auto weighed = [&](const ArrayXd& increments) -> VectorXd {
    if (whitening.size() > 0) return whitening * increments.matrix();
    return increments / (annuli.increments.max(annuli.areas) + 1 / annuli.pairs_per_increment);
  };
  const auto along = [](const VectorXd& peak, const VectorXd& target) {
    return peak.dot(target) / peak.squaredNorm();
  };
  const bool has_clusters = family.traits().has_clusters;
  if (!has_clusters) model.clustered_share = family.clustered_share.value_or(0.8);
  const ArrayXd narrow = PairAnnuli::Steps(model.Error().PairsWithin(annuli.edges, 0));
  const ArrayXd wide = PairAnnuli::Steps(model.ClusterExcess(annuli.edges));
  const VectorXd excess = weighed(annuli.increments - annuli.areas);
  const VectorXd near = weighed(narrow);
  const VectorXd far = weighed(wide);
  const double least = 1e-2 / annuli.intensity;
  double repeats = 0;
  // Both peaks are kept in play: a fit in logarithms cannot bring one back from nothing.
  if (family.has_appearances && has_clusters) {
    const double alone = std::max(least, along(near, excess));
    repeats = std::clamp(along(near - along(far, near) * far, excess), 0.05 * alone, 0.95 * alone);
  } else if (family.has_appearances) {
    repeats = std::max(least, along(near, excess - far));
  }
  const double height = has_clusters ? std::max(least, along(far, excess - repeats * near)) : 1;
  const double seen =
      family.has_appearances ? repeats * annuli.intensity / model.clustered_share : 1;
  const double molecules = annuli.intensity * model.clustered_share / seen;
  model.appearances = seen;
  model.cluster_density = has_clusters ? 1 / height : molecules;
  model.molecules_per_cluster = molecules / model.cluster_density;
  return {
      model,
      annuli.Residuals(annuli.areas + repeats * narrow + height * wide, whitening).squaredNorm() +
          1e3 * family.kind->overcrowding(model)};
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

// Two scales close together may only be sharing one peak, so the best far apart is kept as well.
std::map<bool, Start> BestOnGrid(const PairAnnuli& annuli, const ModelFamily& family,
                                 const MatrixXd& whitening, const OwnValues& own) {
  const auto scales = [&](std::optional<double> fixed) -> ArrayXd {
    if (fixed) return ArrayXd::Constant(1, *fixed);
    return annuli.longest() * ArrayXd::LinSpaced(12, std::log(0.005), std::log(0.4)).exp();
  };
  std::map<bool, Start> best;
  for (const double precision : scales(family.precision)) {
    for (const double size : scales(family.cluster_size)) {
      if (!family.precision && !family.cluster_size && size < precision) continue;
      const Start start =
          WithHeights(annuli, family, whitening, family.WithScales(size, precision, own));
      const bool far_apart = family.has_appearances && size > 3 * precision;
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
