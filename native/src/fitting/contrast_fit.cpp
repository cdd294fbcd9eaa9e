#include "fitting/contrast_fit.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "numerics/least_squares.h"
#include "summary/border_estimates.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::VectorXd;

// Fits vary the logarithms of these.
enum Parameter : std::uint8_t {
  kDensity,
  kMolecules,
  kSize,
  kAppearances,
  kPrecision,
  kShare,
  kParameters
};

VectorXd ToLogs(const ClusterModel& model) {
  ArrayXd values(static_cast<Index>(kParameters));
  values << model.cluster_density, model.molecules_per_cluster, model.shape.size,
      model.appearances.value_or(1), std::max(model.precision, 1e-9), model.clustered_share;
  return values.log();
}

// What is fixed comes back exactly as it was given.
ClusterModel FromLogs(const VectorXd& logs, const ModelFamily& family) {
  const ArrayXd values = logs.array().exp();
  return {{family.shape, family.cluster_size.value_or(values[kSize])},
          family.cluster_density.value_or(values[kDensity]),
          family.molecules_per_cluster.value_or(values[kMolecules]),
          family.has_appearances ? std::optional(family.appearances.value_or(values[kAppearances]))
                                 : std::nullopt,
          family.precision.value_or(values[kPrecision]),
          family.clustered_share.value_or(std::min(values[kShare], 1.0))};
}

Bounds BoundsOf(const ModelFamily& family, double intensity, double longest) {
  const ClusterModel lower{
      {family.shape, longest / 500}, intensity * 1e-7, 1e-3, 1e-3, longest / 500, 1e-3};
  const ClusterModel upper{{family.shape, longest}, intensity * 1e4, 1e5, 1e4, longest, 1};
  return {ToLogs(FromLogs(ToLogs(lower), family)), ToLogs(FromLogs(ToLogs(upper), family))};
}

// The intensity and the two heights of the pair correlation leave one parameter open.
bool PairsSettleShare(const ModelFamily& family) {
  return family.clustered_share || family.cluster_density ||
         (family.has_appearances ? family.appearances : family.molecules_per_cluster);
}

// The share at which `whole`, a model with a share of 1, takes on what the family fixes.
double SettledShare(const ModelFamily& family, const ClusterModel& whole) {
  if (family.clustered_share) return *family.clustered_share;
  if (family.cluster_density)
    return std::min(1.0, std::sqrt(*family.cluster_density / whole.cluster_density));
  return std::min(1.0,
                  family.has_appearances
                      ? whole.appearances.value_or(1) / family.appearances.value_or(1)
                      : whole.molecules_per_cluster / family.molecules_per_cluster.value_or(1));
}

// Raises the log of the share by 1, and leaves the pairs and the intensity as they are.
VectorXd ShareStep(const ModelFamily& family) {
  VectorXd step = VectorXd::Zero(kParameters);
  step[kShare] = 1;
  step[kDensity] = 2;
  step[family.has_appearances ? kAppearances : kMolecules] = -1;
  return step;
}

}  // namespace

ContrastFitter::ContrastFitter(const Pattern& pattern, const ObservedRegion& observed,
                               LagRange lags, Runner& runner)
    : pattern_(pattern),
      observed_(observed),
      runner_(runner),
      search_(pattern.points,
              StripHeight(pattern.points.size(), observed.region().area(), observed.longest())),
      rings_(pattern, search_, observed, lags, runner) {}

// Few pairs vary as a Poisson count does, and many by a constant share, since whole clusters come
// and go. This transform evens out both.
VectorXd ContrastFitter::PairResiduals(const ArrayXd& expected_increments) const {
  if (whitening_.size() > 0) return whitening_ * (rings_.increments - expected_increments).matrix();
  const double clumping = 10 / rings_.points;
  const auto evened = [&](const ArrayXd& increments) -> ArrayXd {
    const ArrayXd scaled = clumping * (increments.max(0.0) * rings_.pairs_per_increment + 0.375);
    return 2 / std::sqrt(clumping) * (scaled.sqrt() + (1 + scaled).sqrt()).log();
  };
  return evened(rings_.increments) - evened(expected_increments);
}

double ContrastFitter::ContrastOfRandom() const {
  return PairResiduals(rings_.areas).squaredNorm();
}

// Beside the pairs, one residual ties the model to the observed intensity. With two scales to fit,
// small samples can trade one for the other without end, so two more pull gently towards what is
// usual: three appearances, and clusters three times as wide as the error, each give or take a
// factor of two.
VectorXd ContrastFitter::Residuals(const ClusterModel& model) const {
  const auto pull = [](double value) { return std::log2(value / 3); };
  VectorXd residuals(rings_.increments.size() + 3);
  residuals << PairResiduals(rings_.areas + PairRings::Steps(model.ExcessK(rings_.edges))),
      10 * std::sqrt(rings_.points) * std::log(model.Intensity() / rings_.intensity),
      model.appearances ? pull(*model.appearances) : 0,
      model.appearances ? pull(model.shape.Spread() / model.precision) : 0;
  return residuals;
}

// Tries scales on a grid. For each, the heights of the two peaks follow by linear least squares.
// Two scales close together may only be sharing one peak, so the best far apart is kept as well.
std::vector<ClusterModel> ContrastFitter::Starts(const ModelFamily& family) const {
  constexpr int kScales = 12;
  const auto scales = [&](std::optional<double> fixed) -> ArrayXd {
    if (fixed) return ArrayXd::Constant(1, *fixed);
    return observed_.longest() * ArrayXd::LinSpaced(kScales, std::log(0.005), std::log(0.4)).exp();
  };
  const ArrayXd& areas = rings_.areas;
  const auto weighed = [&](const ArrayXd& increments) -> VectorXd {
    if (whitening_.size() > 0) return whitening_ * increments.matrix();
    return increments / (rings_.increments.max(areas) + 1 / rings_.pairs_per_increment);
  };
  const auto along = [](const VectorXd& peak, const VectorXd& target) {
    return peak.dot(target) / peak.squaredNorm();
  };
  const VectorXd excess = weighed(rings_.increments - areas);
  const double least = 1e-2 / rings_.intensity;
  std::map<bool, ContrastFit> best;
  for (const double precision : scales(family.precision)) {
    const ArrayXd narrow = PairRings::Steps(
        ClusterShape{ClusterShape::Kind::kGaussian, precision}.PairsWithin(rings_.edges, 0));
    for (const double size : scales(family.cluster_size)) {
      if (!family.precision && !family.cluster_size && size < precision) continue;
      const ClusterShape shape{family.shape, size};
      const ArrayXd wide = PairRings::Steps(shape.PairsWithin(rings_.edges, precision));
      const VectorXd near = weighed(narrow);
      const VectorXd far = weighed(wide);
      double repeats = 0;
      // Both peaks are kept in play: a fit in logarithms cannot bring one back from nothing.
      if (family.has_appearances) {
        const double alone = std::max(least, along(near, excess));
        repeats =
            std::clamp(along(near - along(far, near) * far, excess), 0.05 * alone, 0.95 * alone);
      }
      const double clusters = std::max(least, along(far, excess - repeats * near));
      const double contrast =
          PairResiduals(areas + repeats * narrow + clusters * wide).squaredNorm();
      const bool far_apart = family.has_appearances && size > 3 * precision;
      if (!std::isfinite(contrast) ||
          (best.contains(far_apart) && contrast >= best[far_apart].contrast))
        continue;
      const double seen = family.has_appearances ? repeats * rings_.intensity : 1;
      best[far_apart] = {
          {shape, 1 / clusters, clusters * rings_.intensity / seen, seen, precision, 1}, contrast};
    }
  }
  if (best.empty()) throw NumericalError("the fit failed: no scale suits these pairs");
  std::vector<ClusterModel> starts;
  starts.reserve(best.size());
  for (const auto& [far_apart, fit] : best) starts.push_back(fit.model);
  return starts;
}

ContrastFit ContrastFitter::FitPairs(const ModelFamily& family) const {
  ModelFamily settled = family;
  if (!PairsSettleShare(family)) settled.clustered_share = 1;
  std::vector<ContrastFit> fits;
  for (const ClusterModel& start : Starts(settled)) {
    const Minimum fit =
        MinimizeSquares([&](const VectorXd& at) { return Residuals(FromLogs(at, settled)); },
                        ToLogs(start) + ShareStep(family) * std::log(SettledShare(settled, start)),
                        BoundsOf(settled, rings_.intensity, observed_.longest()));
    fits.push_back({FromLogs(fit.parameters, settled), fit.sum_of_squares});
  }
  return std::ranges::min(fits, {}, &ContrastFit::contrast);
}

ContrastFitter::MeasuredJ ContrastFitter::MeasureJ() const {
  constexpr Index kRadii = 10;
  const Radii radii{std::min(observed_.longest(), 1.5 / std::sqrt(rings_.intensity)), 512};
  const BorderEstimates estimates(pattern_, search_, observed_, radii, runner_);
  const ArrayXd g = estimates.G();
  const ArrayXd f = estimates.F();
  const double count = rings_.points;
  const Index last = (f < 0.8 && (1 - g) * count > 5).count() - 1;
  if (last < kRadii) return {};
  const Eigen::ArrayXi at =
      ArrayXd::LinSpaced(kRadii, 1.0 / kRadii, 1).unaryExpr([&](double share) {
        return static_cast<int>(std::ceil(std::pow(share, 4.0 / 3) * static_cast<double>(last)));
      });
  return {radii.values()(at), JFrom(g, f)(at),
          ((g(at) + 1 / count) * (1 - g(at)) / count).sqrt() / (1 - f(at))};
}

ClusterModel ContrastFitter::Fit(const ModelFamily& family) {
  UseWhitening({});
  ClusterModel model = FitPairs(family).model;
  // One scale is found as well without it, and more steadily where the model is only roughly true.
  if (family.has_appearances) {
    UseWhitening(rings_.Whitening(model));
    model = FitPairs(family).model;
  }
  const MeasuredJ measured = MeasureJ();
  if (measured.radii.size() == 0) {
    if (PairsSettleShare(family)) return model;
    throw NumericalError(
        "the fit failed: almost every point has another on the same spot, so the J function says "
        "nothing. Remove duplicated rows");
  }
  const JFunction theory(model, measured.radii);
  const auto residuals = [&](const VectorXd& at) -> VectorXd {
    runner_.CheckCancel();
    const ClusterModel trial = FromLogs(at, family);
    const VectorXd of_pairs = Residuals(trial);
    VectorXd all(of_pairs.size() + measured.radii.size());
    // J's errors are much the same at all radii, so together they count for little more than one.
    all << of_pairs, 0.3 * (measured.values - theory.Of(trial)) / measured.errors;
    return all;
  };
  VectorXd start = ToLogs(model);
  if (!PairsSettleShare(family)) {
    const VectorXd step = -0.35 * ShareStep(family);
    for (int tried = 0;
         tried < 10 && residuals(start + step).squaredNorm() < residuals(start).squaredNorm();
         ++tried)
      start += step;
  }
  return FromLogs(
      MinimizeSquares(residuals, start, BoundsOf(family, rings_.intensity, observed_.longest()))
          .parameters,
      family);
}

}  // namespace unblink
