#pragma once

#include <cstdint>
#include <optional>

#include "models/point_model.h"
#include "numerics/least_squares.h"

namespace unblink {

// As multiples of the longest distance looked at. Both are judgements. Smaller sizes lie well
// within the first annulus. Wider scales barely show in the pairs, and their simulation takes ever
// longer.
inline constexpr double kSmallestSize = 1.0 / 500;
inline constexpr double kWidestScale = 2;
// Of the points, in clusters. It is there to keep a search in logarithms finite.
inline constexpr double kSmallestShare = 1e-3;

// A lone molecule is no cluster. So a mean count that is not Poisson is at least this.
inline constexpr double kFewestInCluster = 2;
// That of the log series. Beyond it, a model would count ever more lone molecules as clusters.
inline constexpr double kMostOverdispersion = 1;

// What a fit goes by.
enum class Criterion : std::uint8_t { kPairsAndJ, kPairs, kK, kA, kLikelihood, kRootOfG };

// A kind of model, and the parameters that are not to be fitted.
struct ModelFamily {
  ClusterShape shape;  // Its size is not used.
  bool has_appearances = false;
  std::optional<double> cluster_density;
  std::optional<double> molecules_per_cluster;
  std::optional<double> cluster_size;
  std::optional<double> appearances;
  std::optional<double> precision;  // Must be given unless there are appearances.
  std::optional<double> clustered_share;
  const ClusterModel* kind = &Thomas();
  ModelForm form;  // Those of the model's own parameters that are given.
  Criterion criterion = Criterion::kPairsAndJ;
  const ErrorLevels* error_levels = nullptr;  // This and the next three are as in PointModel.
  const DensityMap* ground = nullptr;
  std::optional<double> count_variation;
  std::optional<double> appearance_variation;
  bool fits_count_variation = false;  // If not, and none is given, counts are Poisson.
  // With that, the share of pieces is fitted too unless this is 0. It is the median of its prior.
  double usual_pieces = 0;
  // Whether to keep near Poisson counts where other things could mimic a spread. Refits do not, so
  // that the intervals show all that the data leave open.
  bool shrinks_variation = true;
  bool has_prior = true;  // On the appearances, and on the size over the error.

  // With what `form` gives, and all else free. Throws OptionError for a part of another model.
  static ModelFamily Of(const ClusterModel& model, const ModelForm& form = {});

  const ModelTraits& traits() const { return kind->traits; }
  const std::optional<double>& GivenOwn(std::size_t i) const {
    return form.*kind->own[i].option.member;
  }

  bool FitsPieces() const { return fits_count_variation && usual_pieces > 0; }

  // The intensity and the two heights of the pair correlation leave one parameter open. This tells
  // whether the family fixes it.
  bool PairsSettleShare() const;
  // Whether a fit has anything to say about the share of random points.
  bool GivesShare() const { return !traits().is_pairs_only || PairsSettleShare(); }

  // Pairs cannot tell how counts vary, so fits begin with this family.
  ModelFamily WithPoissonCounts() const;
  // The model of this family with the pairs of a model of that one, or nearly so.
  PointModel FromPoissonCounts(PointModel model) const;

  // Clusters of one cannot be told from unclustered molecules, so fits that differ only in those
  // are equally good. This gives the counts, density and share of the other clusters, unless one
  // of those was given or the counts are Poisson. It is for reporting, and no model of this family.
  PointModel AsReported(PointModel model) const;

  // With all counts at 1, and `start` for the own parameters that are not fixed.
  PointModel WithScales(double size, double error, OwnValues start) const;

  // Fits vary the logarithms of the parameters. What is fixed comes back exactly as it was given.
  static Eigen::VectorXd ToLogs(const PointModel& model);
  PointModel FromLogs(const Eigen::VectorXd& logs) const;
  Bounds BoundsOfLogs(double intensity, double longest) const;

  // Raises the log of the share by 1. With Poisson counts, the pairs and the intensity stay.
  Eigen::VectorXd ShareStep() const;
};

// A fit within this share of a bound counts as having ended on it. The value is a judgement.
inline constexpr double kNearBound = 0.01;

// Whether a fit up to the distance `longest` could have made the size no smaller, or no larger.
inline bool IsSizeAtLimit(const PointModel& model, double longest) {
  return model.shape.size < (1 + kNearBound) * kSmallestSize * longest ||
         model.shape.size > (1 - kNearBound) * longest;
}

struct ModelFit {
  PointModel model;
  bool converged = false;
  Criterion criterion = Criterion::kPairs;  // What it went by in the end.
};

// The family's model at which `residuals` are least, searched from `start`.
ModelFit LeastResiduals(const ModelFamily& family, const Eigen::VectorXd& start,
                        const Bounds& bounds,
                        const std::function<Eigen::VectorXd(const PointModel&)>& residuals);

}  // namespace unblink
