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

constexpr Index kFittedRadii = 10;

VectorXd Stacked(const VectorXd& top, const VectorXd& bottom) {
  VectorXd all(top.size() + bottom.size());
  all << top, bottom;
  return all;
}

// Ten places up to `last`, closer together near the origin.
Eigen::ArrayXi SpreadUpTo(Index last) {
  return ArrayXd::LinSpaced(kFittedRadii, 1.0 / kFittedRadii, 1).unaryExpr([&](double share) {
    return static_cast<int>(std::ceil(std::pow(share, 4.0 / 3) * static_cast<double>(last)));
  });
}

[[noreturn]] void RefuseStacks(const char* function) {
  throw NumericalError(
      std::string("the fit failed: almost every point has another on the same spot, so the ") +
      function + " function says nothing. Remove duplicated rows");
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
  return annuli_.Residuals(annuli_.areas, {}).squaredNorm();
}

double ContrastFitter::IntensityResidual(const PointModel& model) const {
  return 10 * std::sqrt(annuli_.points) * std::log(model.Intensity() / annuli_.intensity);
}

// Beside the pairs, one residual ties the model to the observed intensity. With two scales to fit,
// small samples can trade one for the other without end, so two more pull gently towards what is
// usual: three appearances, and clusters three times as wide as the error, each give or take a
// factor of two.
VectorXd ContrastFitter::PairResiduals(const PointModel& model, const MatrixXd& whitening) const {
  const auto pull = [](double value) { return std::log2(value / 3); };
  const bool two_peaks = model.appearances && model.traits().has_clusters;
  return Stacked(
      annuli_.Residuals(annuli_.areas + PairAnnuli::Steps(model.ExcessK(annuli_.edges)), whitening),
      Eigen::Vector3d(IntensityResidual(model), two_peaks ? pull(*model.appearances) : 0,
                      two_peaks ? pull(model.shape.Spread() / model.precision) : 0));
}

ModelFit ContrastFitter::Minimize(const ModelFamily& family, const VectorXd& start,
                                  const Residuals& residuals) const {
  return LeastResiduals(
      family, start, family.BoundsOfLogs(annuli_.intensity, observed_.longest()),
      [&](const PointModel& trial) {
        runner_.CheckCancel();
        const double excess = trial.WidestSize() / (kWidestScale * observed_.longest());
        return Stacked(residuals(trial),
                       VectorXd::Constant(1, 30 * std::log(std::max(excess, 1.0))));
      });
}

ModelFit ContrastFitter::MinimizeWithShare(const ModelFamily& family, const PointModel& start,
                                           const Residuals& residuals) const {
  VectorXd logs = ModelFamily::ToLogs(start);
  const VectorXd step = -0.35 * family.ShareStep();
  const auto contrast = [&](const VectorXd& at) {
    return residuals(family.FromLogs(at)).squaredNorm();
  };
  for (int tried = 0;
       !family.PairsSettleShare() && tried < 10 && contrast(logs + step) < contrast(logs); ++tried)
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
  const Radii radii{std::min(observed_.longest(), 1.5 / std::sqrt(annuli_.intensity)), 512};
  const BorderEstimates estimates(pattern_, search_, observed_, radii, runner_);
  const ArrayXd g = estimates.G();
  const ArrayXd f = estimates.F();
  const double count = annuli_.points;
  const Index last = (f < 0.8 && (1 - g) * count > 5).count() - 1;
  if (last < kFittedRadii) return {};
  const Eigen::ArrayXi at = SpreadUpTo(last);
  return {radii.values()(at), JFrom(g, f)(at),
          ((g(at) + 1 / count) * (1 - g(at)) / count).sqrt() / (1 - f(at))};
}

// A at the squared discount is the mean square of what A averages.
MeasuredCurve ContrastFitter::MeasureA(double discount) const {
  const Radii radii{std::min(observed_.longest(), 2 / std::sqrt(annuli_.intensity)), 512};
  const BorderEstimates estimates(pattern_, search_, observed_, radii, runner_);
  const ArrayXd a = estimates.A(discount);
  const ArrayXd variance = (estimates.A(discount * discount) - a.square()).max(0.0);
  const double count = annuli_.points;
  const Index last = (a > 0.02).count() - 1;
  if (last < kFittedRadii) return {};
  const Eigen::ArrayXi at = SpreadUpTo(last);
  return {radii.values()(at), a(at), ((variance(at) + 1 / count) / count).sqrt()};
}

MeasuredCurve ContrastFitter::MeasureK() const {
  const Radii radii{observed_.longest(), 512};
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
    // J's errors are much the same at all radii, so together they count for little more than one.
    return Stacked(PairResiduals(trial, whitening),
                   0.3 * (measured.values - theory.J(trial)) / measured.errors);
  });
  fit.criterion = Criterion::kPairsAndJ;
  return fit;
}

// The roots are those of spatstat: the fourth for clusters, and the second for repulsion.
ModelFit ContrastFitter::FitK(const ModelFamily& family, const PointModel& start) const {
  const MeasuredCurve measured = MeasureK();
  const auto rooted = [&](const ArrayXd& k) -> ArrayXd {
    const ArrayXd root = (k * annuli_.intensity).max(0.0).sqrt();
    return family.traits().repels ? root : root.sqrt();
  };
  const ArrayXd random = std::numbers::pi * measured.radii.square();
  const ArrayXd target = rooted(measured.values);
  const auto residuals = [&](const PointModel& trial) {
    return Stacked(target - rooted(random + trial.ExcessK(measured.radii)),
                   VectorXd::Constant(1, IntensityResidual(trial)));
  };
  std::vector<ModelFit> fits = {Minimize(family, ModelFamily::ToLogs(start), residuals)};
  // Positions rounded to a coarse grid leave annuli empty, and the pairs then give a useless start.
  if (family.traits().has_clusters) {
    PointModel other = start;
    other.shape.size = observed_.longest() / 10;
    other.cluster_density = annuli_.intensity / 4;
    other.molecules_per_cluster = start.MoleculeDensity() / other.cluster_density;
    fits.push_back(Minimize(family, ModelFamily::ToLogs(other), residuals));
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
