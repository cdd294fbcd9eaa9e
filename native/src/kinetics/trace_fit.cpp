#include "kinetics/trace_fit.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "numerics/linear_algebra.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::VectorXd;

// Links are counted by their whole log odds, from -3 to 12. The range is a judgement: links with
// lower odds are seldom drawn, and links with higher odds are taken as certain.
constexpr int kLeastLogOdds = -3;
constexpr int kOddsLevels = 16;

// A new dark state must lower the deviance by 2 log n, the Bayesian information criterion for its
// two rates. The least n makes that cost the 95% point of chi-squared with 2 degrees of freedom.
constexpr double kLeastSampleSize = 20;
// A judgement: a fit that ends at the limit of speed must have this many times less deviance,
// unless the close pairs showed that too.
constexpr double kFlickerHandicap = 3;

// Judgements, for the overdispersion. Bins in which hardly any waits are expected to end add little
// deviance, so they are not degrees of freedom. A least number keeps a small table's ratio steady.
constexpr double kLeastExpectedCount = 0.3;
constexpr double kFewestDegrees = 10;

// Signed roots of the binomial deviance, whose squares sum to minus twice the log likelihood.
VectorXd DevianceResiduals(const ArrayXd& ended, const ArrayXd& waiting, const ArrayXd& hazards) {
  const auto term = [](double count, double expected) {
    return count > 1e-12 ? count * std::log(count / expected) : 0;
  };
  VectorXd residuals = VectorXd::Zero(ended.size());
  for (Eigen::Index i = 0; i < ended.size(); ++i) {
    if (waiting[i] < 1e-9) continue;
    const double expected = waiting[i] * hazards[i];
    const double half =
        term(ended[i], expected) + term(waiting[i] - ended[i], waiting[i] - expected);
    residuals[i] = std::copysign(std::sqrt(std::max(2 * half, 0.0)), ended[i] - expected);
  }
  return residuals;
}

}  // namespace

GapCounts::GapCounts(const LagBins& bins)
    : ended(Eigen::ArrayXXd::Zero(bins.size(), kHistories)),
      dropped(Eigen::ArrayXXd::Zero(bins.size() + 1, kHistories)),
      by_odds(Eigen::ArrayXXd::Zero(bins.size(), kOddsLevels)) {}

void GapCounts::Add(const LagBins& bins, History history, std::optional<Frame> gap,
                    Frame remaining) {
  if (gap) {
    const Eigen::Index bin = bins.Of(*gap);
    if (bins.first(bin + 1) - 1 <= remaining) {
      ended(bin, history) += 1;
      return;
    }
  }
  dropped(bins.Of(remaining + 1), history) += 1;
}

void GapCounts::AddOdds(const LagBins& bins, Frame gap, double odds) {
  static const auto limits =
      (Eigen::Array<double, kOddsLevels, 1>::LinSpaced(0, kOddsLevels - 1) + (kLeastLogOdds + 0.5))
          .exp()
          .eval();
  if (const Eigen::Index level = (limits <= odds).count(); level < kOddsLevels)
    by_odds(bins.Of(gap), level) += 1;
}

void GapCounts::Add(const GapCounts& other, double factor) {
  ended += factor * other.ended;
  dropped += factor * other.dropped;
  by_odds += factor * other.by_odds;
}

// A link of chance q has the variance q (1 - q), and each one drawn stands for 1 / q.
ArrayXd GapCounts::VarianceOfLinks() const {
  const ArrayXd odds = (ArrayXd::LinSpaced(kOddsLevels, 0, kOddsLevels - 1) + kLeastLogOdds).exp();
  return by_odds.matrix() * (1 + odds).inverse().matrix();
}

Eigen::ArrayXXd GapCounts::Waiting() const {
  Eigen::ArrayXXd waiting = ended + dropped.bottomRows(ended.rows());
  for (Eigen::Index bin = waiting.rows() - 1; bin > 0; --bin)
    waiting.row(bin - 1) += waiting.row(bin);
  return waiting;
}

TraceLikelihood::TraceLikelihood(const FitLimits& limits, Known known)
    : limits_(limits), known_(std::move(known)), bins_(BinsFor(limits.frames)) {}

Bounds TraceLikelihood::BoundsFor(const Fluorophore& fluorophore) const {
  return ParameterBounds(fluorophore.dark_states.size(), limits_);
}

ArrayXd TraceLikelihood::Hazards(const VectorXd& parameters) const {
  constexpr double kLeast = 1e-10;
  const SightingModel model(FromParameters(parameters));
  // All histories share their ratios, and so these powers.
  const Eigen::Array4d& ratio = model.gap[0].ratio;
  Eigen::Matrix<double, Eigen::Dynamic, 4> tails(bins_.size() + 1, 4);
  for (Eigen::Index bin = 0; bin <= bins_.size(); ++bin) {
    tails.row(bin) = ratio.pow(bins_.first(bin) - 1.0) / (1 - ratio);
  }
  Eigen::ArrayXXd hazards(bins_.size(), static_cast<int>(kHistories));
  for (int history = 0; history < kHistories; ++history) {
    const ArrayXd from = tails * model.gap[history].weight.matrix();
    hazards.col(history) = (from.head(bins_.size()) - from.tail(bins_.size())) /
                           (1 - from[0] + from.head(bins_.size())).max(kLeast);
  }
  return (hazards.reshaped().max(0.0) + kLeast).min(1 - kLeast);
}

Minimum TraceLikelihood::Minimize(const GapCounts& counts, const Fluorophore& start) const {
  const ArrayXd ended = counts.ended.reshaped();
  const ArrayXd waiting = counts.Waiting().reshaped();
  return MinimizeSquares(
      [&](const VectorXd& at) { return DevianceResiduals(ended, waiting, Hazards(at)); },
      ToParameters(start), BoundsFor(start));
}

Fluorophore TraceLikelihood::FitAndChooseStates(const GapCounts& counts,
                                                const Fluorophore& hint) const {
  if (known_.rates) return FromParameters(Minimize(counts, hint).parameters);
  const double cost = 2 * std::log(std::max(counts.ended.sum(), kLeastSampleSize));
  Fluorophore simpler{hint.bleach_rate, {}, hint.miss_probability};
  Fluorophore chosen;
  double least_criterion = std::numeric_limits<double>::infinity();
  for (std::size_t states = 1; states <= known_.dark_states.value_or(kMostDarkStates); ++states) {
    std::vector<Fluorophore> starts = WithAnotherDarkState(simpler, limits_);
    if (hint.dark_states.size() == states) starts.push_back(hint);
    double least_deviance = std::numeric_limits<double>::infinity();
    for (const Fluorophore& start : starts) {
      const Minimum fit = Minimize(counts, start);
      const Fluorophore fitted = FromParameters(fit.parameters);
      // Where blinks vary in brightness, a flicker at the limit of speed fits a little better than
      // missed frames do, at the price of rates that mean nothing.
      const double deviance =
          fit.sum_of_squares *
          (FlickersAtLimit(fitted) && !FlickersAtLimit(hint) ? kFlickerHandicap : 1);
      if (deviance >= least_deviance) continue;
      least_deviance = deviance;
      simpler = fitted;
    }
    const double criterion = least_deviance + cost * static_cast<double>(states);
    if (known_.dark_states || criterion < least_criterion) {
      least_criterion = criterion;
      chosen = simpler;
    }
  }
  return chosen;
}

TraceLikelihood::Sensitivity TraceLikelihood::Assess(const std::vector<GapCounts>& samples,
                                                     const GapCounts& mean,
                                                     const Fluorophore& fluorophore) const {
  const VectorXd parameters = ToParameters(fluorophore);
  const ArrayXd hazards = Hazards(parameters);
  const ArrayXd variance = hazards * (1 - hazards);
  const ArrayXd waiting = mean.Waiting().reshaped();
  const Eigen::MatrixXd slope =
      Jacobian([&](const VectorXd& at) -> VectorXd { return Hazards(at); }, parameters,
               BoundsFor(fluorophore));

  Sensitivity result;
  result.information = TransposedTimes(slope, (waiting / variance).matrix().asDiagonal() * slope);
  result.scores.resize(parameters.size(), static_cast<Eigen::Index>(samples.size()));
  for (Eigen::Index i = 0; const GapCounts& sample : samples) {
    const ArrayXd excess = sample.ended.reshaped() - sample.Waiting().reshaped() * hazards;
    result.scores.col(i++) = slope.transpose() * (excess / variance).matrix();
  }
  const double deviance = DevianceResiduals(mean.ended.reshaped(), waiting, hazards).squaredNorm();
  const auto degrees_of_freedom =
      static_cast<double>((waiting * hazards > kLeastExpectedCount).count());
  result.overdispersion = std::max(1.0, deviance / std::max(degrees_of_freedom, kFewestDegrees));
  return result;
}

}  // namespace unblink
