#include "fitting/contrast_fit.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "fitting/cluster_likelihood.h"
#include "fitting/starting_models.h"
#include "summary/border_estimates.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// The steps at which spatstat estimates K. J and A are estimated at as many.
constexpr Index kCurveSteps = 512;

// All other numbers in this file are judgements, each with its reason beside it.

// J and A are fitted at this many radii, since each radius costs a quadrature. The radii grow as
// this power of their rank, which puts more of them where the curves change fastest.
constexpr Index kFittedRadii = 10;
constexpr double kRadiusPower = 4.0 / 3;

VectorXd Stacked(const VectorXd& top, const VectorXd& bottom) {
  VectorXd all(top.size() + bottom.size());
  all << top, bottom;
  return all;
}

// The indices of the fitted radii, up to `last`.
Eigen::ArrayXi SpreadUpTo(Index last) {
  return ArrayXd::LinSpaced(kFittedRadii, 1.0 / kFittedRadii, 1).unaryExpr([&](double share) {
    return static_cast<int>(std::ceil(std::pow(share, kRadiusPower) * static_cast<double>(last)));
  });
}

[[noreturn]] void RefuseStacks(const char* function) {
  throw NumericalError(
      std::string("the fit failed: almost every point has a neighbour far nearer than their mean "
                  "spacing, so the ") +
      function +
      " function says nothing. Either rows are duplicated, or the points fill only a tiny "
      "part of the region. Remove the duplicates, or give a region that fits the points");
}

}  // namespace

ContrastFitter::ContrastFitter(const Pattern& pattern, const ObservedRegion& observed,
                               LagRange lags, Runner& runner)
    : pattern_(pattern),
      observed_(observed),
      lags_(lags),
      runner_(runner),
      search_(pattern.points,
              StripHeight(pattern.points.size(), observed.region().area(), observed.longest())),
      annuli_(pattern, search_, observed, lags, runner) {}

double ContrastFitter::ContrastOfRandom() const {
  return annuli_.Residuals(0 * annuli_.areas, {}).squaredNorm();
}

double ContrastFitter::IntensityResidual(const PointModel& model) const {
  // In Poisson standard errors, times this weight: enough to act almost as a constraint.
  constexpr double kIntensityWeight = 10;
  return kIntensityWeight * std::sqrt(annuli_.points) *
         std::log(model.Intensity() / annuli_.intensity);
}

// Beside the pairs, one residual ties the model to the observed intensity. A small sample can
// barely tell the peak of a molecule's repeats from the peak of the clusters, so a model with both
// gets two more residuals. They are weak log-normal priors on the number of appearances and on the
// ratio of the clusters' spread to the localization error.
VectorXd ContrastFitter::PairResiduals(const PointModel& model, const MatrixXd& whitening) const {
  // A usual value of both quantities. A prior's standard deviation is a factor of two.
  constexpr double kPriorMedian = 3;
  const auto prior = [](double value) { return std::log2(value / kPriorMedian); };
  const bool two_peaks = model.appearances && model.traits().has_clusters;
  return Stacked(
      annuli_.Residuals(PairAnnuli::Steps(model.ExcessK(annuli_.edges)), whitening),
      Eigen::Vector3d(IntensityResidual(model), two_peaks ? prior(*model.appearances) : 0,
                      two_peaks ? prior(model.shape.Spread() / model.precision) : 0));
}

ModelFit ContrastFitter::Minimize(const ModelFamily& family, const VectorXd& start,
                                  const Residuals& residuals) const {
  // A soft bound on the widest scale: 3% beyond it costs about as much as one standard error.
  constexpr double kWidthPenalty = 30;
  return LeastResiduals(
      family, start, family.BoundsOfLogs(annuli_.intensity, observed_.longest()),
      [&](const PointModel& trial) {
        runner_.CheckCancel();
        const double excess = trial.WidestSize() / (kWidestScale * observed_.longest());
        return Stacked(residuals(trial),
                       VectorXd::Constant(1, kWidthPenalty * std::log(std::max(excess, 1.0))));
      });
}

ModelFit ContrastFitter::MinimizeWithShare(const ModelFamily& family, const PointModel& start,
                                           const Residuals& residuals) const {
  // Each step lowers the share by 30%, so the search goes from a share of 1 down to 3%.
  constexpr double kLogShareStep = -0.35;
  constexpr int kMostShareSteps = 10;
  VectorXd logs = ModelFamily::ToLogs(start);
  const VectorXd step = kLogShareStep * family.ShareStep();
  const auto contrast = [&](const VectorXd& at) {
    return residuals(family.FromLogs(at)).squaredNorm();
  };
  for (int tried = 0; !family.PairsSettleShare() && tried < kMostShareSteps &&
                      contrast(logs + step) < contrast(logs);
       ++tried)
    logs += step;
  return Minimize(family, logs, residuals);
}

ContrastFit ContrastFitter::FitPairs(const ModelFamily& family, const MatrixXd& whitening) const {
  ModelFamily settled = family;
  if (!family.PairsSettleShare()) settled.clustered_share = 1;
  const auto residuals = [&](const PointModel& trial) { return PairResiduals(trial, whitening); };
  std::vector<ContrastFit> fits;
  for (const VectorXd& start : StartingLogs(annuli_, settled, whitening)) {
    const ModelFit fit = Minimize(settled, start, residuals);
    fits.push_back({fit, residuals(fit.model).squaredNorm()});
  }
  if (fits.empty()) throw NumericalError("the fit failed: no scale suits these pairs");
  return std::ranges::min(fits, {}, &ContrastFit::contrast);
}

MeasuredCurve ContrastFitter::MeasureJ() const {
  // In mean spacings. For random points, F has reached 0.999 there.
  constexpr double kLongestRadius = 1.5;
  // J is (1 - G) / (1 - F), and mostly noise once either is small. So it ends where F reaches
  // kLargestF, or where only kFewestIsolated points have no neighbour yet.
  constexpr double kLargestF = 0.8;
  constexpr double kFewestIsolated = 5;
  const Radii radii{std::min(observed_.longest(), kLongestRadius / std::sqrt(annuli_.intensity)),
                    kCurveSteps};
  const BorderEstimates estimates(pattern_, search_, observed_, radii, runner_);
  const ArrayXd g = estimates.G();
  const ArrayXd f = estimates.F();
  const double count = annuli_.points;
  const Index last = (f < kLargestF && (1 - g) * count > kFewestIsolated).count() - 1;
  if (last < kFittedRadii) return {};
  const Eigen::ArrayXi at = SpreadUpTo(last);
  return {radii.values()(at), JFrom(g, f)(at),
          ((g(at) + 1 / count) * (1 - g(at)) / count).sqrt() / (1 - f(at))};
}

// A at the squared discount is the mean square of what A averages.
MeasuredCurve ContrastFitter::MeasureA(double discount) const {
  // In mean spacings. It is beyond the end of J, since A at a high discount falls more slowly.
  constexpr double kLongestRadius = 2;
  // Below this, A rests on the few points that have the fewest neighbours.
  constexpr double kSmallestA = 0.02;
  const Radii radii{std::min(observed_.longest(), kLongestRadius / std::sqrt(annuli_.intensity)),
                    kCurveSteps};
  const BorderEstimates estimates(pattern_, search_, observed_, radii, runner_);
  const ArrayXd a = estimates.A(discount);
  const ArrayXd variance = (estimates.A(discount * discount) - a.square()).max(0.0);
  const double count = annuli_.points;
  const Index last = (a > kSmallestA).count() - 1;
  if (last < kFittedRadii) return {};
  const Eigen::ArrayXi at = SpreadUpTo(last);
  return {radii.values()(at), a(at), ((variance(at) + 1 / count) / count).sqrt()};
}

MeasuredCurve ContrastFitter::MeasureK() const {
  const Radii radii{observed_.longest(), kCurveSteps};
  return {radii.values(), RunningSum(KIncrements(pattern_, search_, observed_, radii,
                                                 PairWeight::kIsotropic, lags_, runner_))};
}

ModelFit ContrastFitter::FitPairsAndJ(const ModelFamily& family, const ModelFit& start,
                                      const MatrixXd& whitening) const {
  const MeasuredCurve measured = MeasureJ();
  if (measured.radii.size() == 0) {
    if (family.PairsSettleShare()) return start;
    RefuseStacks("J");
  }
  const NeighbourCurves theory(start.model, measured.radii);
  ModelFit fit = MinimizeWithShare(family, start.model, [&](const PointModel& trial) {
    // J's errors are strongly correlated between radii. A weight near 1 / sqrt(kFittedRadii) makes
    // all radii together count as about one observation.
    constexpr double kWeightOfJ = 0.3;
    return Stacked(PairResiduals(trial, whitening),
                   kWeightOfJ * (measured.values - theory.J(trial)) / measured.errors);
  });
  fit.criterion = Criterion::kPairsAndJ;
  return fit;
}

// The roots are those of spatstat: the fourth for clusters, and the second for repulsion.
ModelFit ContrastFitter::FitK(const ModelFamily& family, const PointModel& start) const {
  const MeasuredCurve measured = MeasureK();
  const auto power_transformed = [&](const ArrayXd& k) -> ArrayXd {
    const ArrayXd root = (k * annuli_.intensity).max(0.0).sqrt();
    return family.traits().repels ? root : root.sqrt();
  };
  const ArrayXd random = annuli_.level * std::numbers::pi * measured.radii.square();
  const ArrayXd target = power_transformed(measured.values);
  const auto residuals = [&](const PointModel& trial) {
    return Stacked(target - power_transformed(random + trial.ExcessK(measured.radii)),
                   VectorXd::Constant(1, IntensityResidual(trial)));
  };
  std::vector<ModelFit> fits = {Minimize(family, ModelFamily::ToLogs(start), residuals)};
  // Positions rounded to a coarse grid leave annuli empty, and the pairs then give a useless start.
  if (family.traits().has_clusters) {
    // A second start ignores the pairs, and takes clusters of a middling size and count.
    constexpr double kSizesInLongest = 10;
    constexpr double kPointsPerCluster = 4;
    PointModel neutral = start;
    neutral.shape.size = observed_.longest() / kSizesInLongest;
    neutral.cluster_density = annuli_.intensity / kPointsPerCluster;
    neutral.molecules_per_cluster = start.MoleculeDensity() / neutral.cluster_density;
    fits.push_back(Minimize(family, ModelFamily::ToLogs(neutral), residuals));
  }
  return std::ranges::min(fits, {},
                          [&](const ModelFit& fit) { return residuals(fit.model).squaredNorm(); });
}

ModelFit ContrastFitter::FitA(const ModelFamily& family, const PointModel& start) const {
  std::vector<MeasuredCurve> measured;
  std::vector<NeighbourCurves> theories;
  for (const double discount : kFittedDiscounts) {
    measured.push_back(MeasureA(discount));
    if (measured.back().radii.size() == 0) RefuseStacks("A");
    theories.emplace_back(start, measured.back().radii);
  }
  return MinimizeWithShare(family, start, [&](const PointModel& trial) {
    VectorXd all = VectorXd::Constant(1, IntensityResidual(trial));
    for (std::size_t i = 0; i < measured.size(); ++i) {
      all = Stacked(all, (measured[i].values - theories[i].A(trial, kFittedDiscounts[i])) /
                             measured[i].errors);
    }
    return all;
  });
}

ModelFit ContrastFitter::Fit(const ModelFamily& family) const {
  const ContrastFit plain = FitPairs(family);
  // Whitening is needed to part two scales. A single scale is found as well without it, and more
  // steadily where the model is only roughly true.
  const MatrixXd whitening = family.has_appearances ? annuli_.Whitening(plain.model) : MatrixXd();
  const ContrastFit pairs = family.has_appearances ? FitPairs(family, whitening) : plain;
  if (family.criterion == Criterion::kK || family.criterion == Criterion::kA) {
    ModelFit fit =
        family.criterion == Criterion::kK ? FitK(family, pairs.model) : FitA(family, pairs.model);
    fit.criterion = family.criterion;
    return fit;
  }
  // J serves only to find the clustered share. A model of pairs alone has no J, and under repulsion
  // the depth of the pair correlation already gives that share.
  if (family.criterion == Criterion::kPairs || family.traits().is_pairs_only ||
      family.traits().repels)
    return {pairs.model, pairs.converged};
  ModelFit fit = FitPairsAndJ(family, pairs, whitening);
  if (family.criterion != Criterion::kLikelihood) return fit;
  return FitByLikelihood(pattern_, observed_.region(), family, fit.model, runner_);
}

}  // namespace unblink
