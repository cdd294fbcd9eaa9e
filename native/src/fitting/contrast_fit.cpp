#include "fitting/contrast_fit.h"

#include <algorithm>
#include <array>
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

// J at a discount is taken at this many standard deviations of a cluster as it is seen, and at two
// thirds of that. They hold 89 and 63% of its pairs.
constexpr double kCrowdingSpreads = 3;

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

// The standard deviation of the overdispersion beforehand. It is vague, unless something else
// could pass for counts that vary: pieces of molecules that lie about as far apart as those of a
// cluster, or the neighbours that an uneven density adds.
double PlausibleOverdispersion(const ModelFamily& family, const PointModel& model,
                               const PairAnnuli& annuli) {
  constexpr double kWeightOfPieces = 3;
  constexpr double kWeightOfUnevenness = 30;
  constexpr double kLeastPlausible = 0.15;
  if (!family.fits_count_variation || !family.shrinks_variation) return 1;
  const double spread = std::hypot(model.shape.Spread(), model.precision);
  const double of_pieces =
      family.FitsPieces() ? std::pow(model.PieceOffset().size / spread, 2) / 2 : 0;
  const ArrayXd reach = ArrayXd::Constant(1, std::min(kCrowdingSpreads * spread, annuli.longest()));
  const ArrayXd added = annuli.BaselineK(PairAnnuli::Steps(model.ExcessK(annuli.edges)), reach) -
                        std::numbers::pi * reach.square();
  const double of_unevenness = std::max(added[0], 0.0) / model.ExcessK(reach)[0];
  return std::max(1 / (1 + std::pow(kWeightOfPieces * of_pieces, 2) +
                       std::pow(kWeightOfUnevenness * of_unevenness, 2)),
                  kLeastPlausible);
}

// A pull towards Poisson counts for where the data say little, a soft bound, and a weak pull
// towards the usual share of pieces.
VectorXd VariationPrior(const ModelFamily& family, const PointModel& model, double plausible) {
  constexpr double kBoundPenalty = 30;
  // Nothing mimics even counts, and they end at -1, so they need hardly any prior.
  constexpr double kPlausibleEvenness = 4;
  constexpr double kPlausiblePieces = 0.2;
  if (!family.fits_count_variation) return {};
  const double overdispersion = model.Counts().Overdispersion();
  return Eigen::Vector3d(overdispersion / (overdispersion > 0 ? plausible : kPlausibleEvenness),
                         kBoundPenalty * std::max(overdispersion - kMostOverdispersion, 0.0),
                         (model.piece_share - family.usual_pieces) / kPlausiblePieces);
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
VectorXd ContrastFitter::PairResiduals(const ModelFamily& family, const PointModel& model,
                                       const MatrixXd& whitening) const {
  // A usual value of both quantities. A prior's standard deviation is a factor of two.
  constexpr double kPriorMedian = 3;
  const auto prior = [](double value) { return std::log2(value / kPriorMedian); };
  const bool two_peaks = family.has_prior && model.appearances && model.traits().has_clusters;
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
  const ModelFamily poisson = family.WithPoissonCounts();
  VectorXd logs = ModelFamily::ToLogs(start);
  const VectorXd step = kLogShareStep * family.ShareStep();
  const auto contrast = [&](const VectorXd& at) {
    return residuals(poisson.FromLogs(at)).squaredNorm();
  };
  for (int tried = 0; !family.PairsSettleShare() && tried < kMostShareSteps &&
                      contrast(logs + step) < contrast(logs);
       ++tried)
    logs += step;
  return Minimize(family, ModelFamily::ToLogs(family.FromPoissonCounts(poisson.FromLogs(logs))),
                  residuals);
}

ContrastFit ContrastFitter::FitPairs(const ModelFamily& family, const MatrixXd& whitening) const {
  ModelFamily settled = family.WithPoissonCounts();
  if (!family.PairsSettleShare()) settled.clustered_share = 1;
  const auto residuals = [&](const PointModel& trial) {
    return PairResiduals(family, trial, whitening);
  };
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

MeasuredCurve ContrastFitter::MeasureG() const {
  // Andersen and others (2018) fit from 10 to 300 nm, and spatstat's kernel has Stoyan's width.
  constexpr double kShortestShare = 10.0 / 300;
  const double bandwidth = StoyanBandwidth(annuli_.intensity, observed_.longest());
  const Radii fine{observed_.longest(), kCurveSteps};
  const ArrayXd radii =
      ArrayXd::LinSpaced(kCurveSteps / 4, kShortestShare * fine.longest, fine.longest);
  return {radii, SmoothPairCorrelation(KIncrements(pattern_, search_, observed_, fine,
                                                   PairWeight::kIsotropic, lags_, runner_),
                                       fine, radii, bandwidth)};
}

std::vector<MeasuredCurve> ContrastFitter::MeasureCrowding(const PointModel& model,
                                                           const ArrayXd& discounts) const {
  const Radii radii{std::min(kCrowdingSpreads * std::hypot(model.shape.Spread(), model.precision),
                             observed_.longest()),
                    96};
  const Eigen::Array2i at(64, 96);
  const BorderEstimates estimates(pattern_, search_, observed_, radii, runner_);
  const Eigen::Array2Xd around_points =
      estimates.AAt(at, Stacked(discounts, discounts.square()), /*around_points=*/true);
  const Eigen::Array2Xd around_places = estimates.AAt(at, discounts, /*around_points=*/false);
  std::vector<MeasuredCurve> curves(discounts.size());
  for (Index i = 0; i < discounts.size(); ++i) {
    const ArrayXd a = around_points.col(i);
    const ArrayXd of_places = around_places.col(i);
    if (!(of_places > 0).all() || !a.allFinite()) continue;
    const ArrayXd variance = (around_points.col(discounts.size() + i) - a.square()).max(0.0);
    curves[i] = {radii.values()(at), a / of_places,
                 ((variance + 1 / annuli_.points) / annuli_.points).sqrt() / of_places};
  }
  return curves;
}

// Pairs give the mean number of a molecule's neighbours in its cluster, and J how many molecules
// have none. If the counts are to be fitted too, J at a discount tells how that number varies.
ModelFit ContrastFitter::FitPairsAndJ(const ModelFamily& family, const ModelFit& start,
                                      const MatrixXd& whitening) const {
  const MeasuredCurve measured = MeasureJ();
  if (measured.radii.size() == 0) {
    if (family.PairsSettleShare()) return start;
    RefuseStacks("J");
  }
  // J's errors are strongly correlated between radii. A weight near 1 / sqrt(kFittedRadii) makes
  // all radii together count as about one observation.
  constexpr double kWeightOfJ = 0.3;
  ArrayXd radii = measured.radii;
  ArrayXd values = measured.values;
  ArrayXd errors = measured.errors / kWeightOfJ;
  ArrayXd discounts = 0 * radii;
  // The variation of the neighbours shows best where about one of them is marked. In simulations
  // these two numbers did better than one, and weighing them more did worse.
  const Eigen::Array2d marked_neighbours(0.5, 1.5);
  constexpr double kLeastDiscount = 0.1;
  if (family.fits_count_variation || family.kind->diameters.size() > 1) {
    const ArrayXd marking =
        (1 - marked_neighbours / start.model.molecules_per_cluster).max(kLeastDiscount);
    for (Index i = 0; const MeasuredCurve& crowding : MeasureCrowding(start.model, marking)) {
      radii = Stacked(radii, crowding.radii);
      values = Stacked(values, crowding.values);
      errors = Stacked(errors, crowding.errors);
      discounts = Stacked(discounts, 0 * crowding.radii + marking[i++]);
    }
  }
  const NeighbourCurves theory(start.model, radii);
  const double plausible = PlausibleOverdispersion(family, start.model, annuli_);
  ModelFit fit = MinimizeWithShare(family, start.model, [&](const PointModel& trial) {
    return Stacked(
        Stacked(PairResiduals(family, trial, whitening),
                (values - theory.J(trial, discounts, annuli_.Unevenness(trial, radii))) / errors),
        VariationPrior(family, trial, plausible));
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
  std::vector<ModelFit> fits = {
      Minimize(family, ModelFamily::ToLogs(family.FromPoissonCounts(start)), residuals)};
  // Positions rounded to a coarse grid leave annuli empty, and the pairs then give a useless start.
  if (family.traits().has_clusters) {
    // A second start ignores the pairs, and takes clusters of a middling size and count.
    constexpr double kSizesInLongest = 10;
    constexpr double kPointsPerCluster = 4;
    PointModel neutral = start;
    neutral.shape.size = observed_.longest() / kSizesInLongest;
    neutral.cluster_density = annuli_.intensity / kPointsPerCluster;
    neutral.SetMoleculesPerCluster(
        start.molecules_per_cluster * start.cluster_density / neutral.cluster_density, family.form);
    fits.push_back(Minimize(family, ModelFamily::ToLogs(neutral), residuals));
  }
  return std::ranges::min(fits, {},
                          [&](const ModelFit& fit) { return residuals(fit.model).squaredNorm(); });
}

// The two steps of Andersen and others (2018): their contrast (4.5) with q = 1/4 and p = 2, and
// then the share alone by J.
ModelFit ContrastFitter::FitRootOfG(const ModelFamily& family, const PointModel& start) const {
  ModelFamily settled = family;
  if (!family.PairsSettleShare()) settled.clustered_share = 1;
  const MeasuredCurve g = MeasureG();
  const auto root = [](const ArrayXd& values) -> ArrayXd { return values.max(0.0).sqrt().sqrt(); };
  ModelFit fit = Minimize(
      settled, ModelFamily::ToLogs(family.FromPoissonCounts(start)), [&](const PointModel& trial) {
        return Stacked(root(g.values) - root(annuli_.level + trial.ExcessG(g.radii)),
                       VectorXd::Constant(1, IntensityResidual(trial)));
      });
  if (family.PairsSettleShare() || family.traits().is_pairs_only) return fit;

  const MeasuredCurve j = MeasureJ();
  if (j.radii.size() == 0) RefuseStacks("J");
  const NeighbourCurves theory(fit.model, j.radii);
  const VectorXd logs = ModelFamily::ToLogs(fit.model);
  const auto with_share = [&](const VectorXd& log_share) {
    return family.FromLogs(logs + log_share[0] * family.ShareStep());
  };
  const Minimum share = MinimizeSquares(
      [&](const VectorXd& at) -> VectorXd { return j.values - theory.J(with_share(at)); },
      VectorXd::Zero(1), {VectorXd::Constant(1, std::log(kSmallestShare)), VectorXd::Zero(1)});
  return {with_share(share.parameters), fit.converged && share.converged};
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
  ModelFit fit = FitInPlane(family);
  if (observed_.depth()) fit.model = AxialPairsOf(fit.model).Fit();
  return fit;
}

ModelFit ContrastFitter::FitInPlane(const ModelFamily& family) const {
  const ContrastFit plain = FitPairs(family);
  // Whitening is needed to part two scales. A single scale is found as well without it, and more
  // steadily where the model is only roughly true.
  const MatrixXd whitening = family.has_appearances ? annuli_.Whitening(plain.model) : MatrixXd();
  const ContrastFit pairs = family.has_appearances ? FitPairs(family, whitening) : plain;
  const auto by_criterion = [&](ModelFit fit) {
    fit.criterion = family.criterion;
    return fit;
  };
  if (family.criterion == Criterion::kK) return by_criterion(FitK(family, pairs.model));
  if (family.criterion == Criterion::kA) return by_criterion(FitA(family, pairs.model));
  if (family.criterion == Criterion::kRootOfG) return by_criterion(FitRootOfG(family, pairs.model));
  // J serves only to find the clustered share. A model of pairs alone has no J, and under repulsion
  // the depth of the pair correlation already gives that share.
  if (family.criterion == Criterion::kPairs || family.traits().is_pairs_only ||
      family.traits().repels) {
    if (!family.count_variation) return {pairs.model, pairs.converged};
    return Minimize(
        family, ModelFamily::ToLogs(family.FromPoissonCounts(pairs.model)),
        [&](const PointModel& trial) { return PairResiduals(family, trial, whitening); });
  }
  ModelFit fit = FitPairsAndJ(family, pairs, whitening);
  if (family.criterion != Criterion::kLikelihood) return fit;
  return FitByLikelihood(pattern_, observed_.region(), family, fit.model, runner_);
}

}  // namespace unblink
