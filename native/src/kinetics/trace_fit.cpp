#include "kinetics/trace_fit.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::VectorXd;

// Links are counted by their whole log odds, from -3 to 12. The range is a judgement: links with
// lower odds are seldom drawn, and links with higher odds are taken as certain.
constexpr int kLeastLogOdds = -3;
constexpr int kOddsLevels = 16;

// A new dark state must lower the deviance by 2 log n, the Bayesian information criterion for its
// two rates. The least n is a judgement, which makes that cost about the same as kDevianceToKeep.
constexpr double kLeastSampleSize = 20;
// The 95% point of chi-squared with 2 degrees of freedom, rounded.
constexpr double kDevianceToKeep = 6;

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

GapCounts& GapCounts::operator+=(const GapCounts& other) {
  ended += other.ended;
  dropped += other.dropped;
  by_odds += other.by_odds;
  return *this;
}

GapCounts& GapCounts::operator/=(double divisor) {
  ended /= divisor;
  dropped /= divisor;
  by_odds /= divisor;
  return *this;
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

Fluorophore TraceLikelihood::Fit(const GapCounts& counts, const Fluorophore& start) const {
  return FromParameters(Minimize(counts, start).parameters);
}

ArrayXd TraceLikelihood::LinkOdds(const VectorXd& parameters) const {
  ArrayXd odds = Hazards(parameters).segment(kAfterGap1 * bins_.size(), bins_.size());
  double never_ends = 1;
  for (double& hazard : odds.reverse()) {
    never_ends *= 1 - hazard;
    hazard /= never_ends;
  }
  return odds;
}

// The life table takes every link as certain, so a slow dark state that has swallowed some
// neighbours would prove its own existence. Without that state, a link of chance q would rather be
// a birth: it costs 1 - q + q ratio, not the ratio itself. Each link drawn stands for 1 / q.
double TraceLikelihood::DevianceOfUncertainLinks(const GapCounts& counts,
                                                 const VectorXd& drawn_under,
                                                 const VectorXd& parameters) const {
  const ArrayXd ratio = (LinkOdds(parameters) / LinkOdds(drawn_under)).min(1.0);
  double deviance = 0;
  for (int level = 0; level < kOddsLevels; ++level) {
    const double chance = 1 / (1 + std::exp(-(level + kLeastLogOdds)));
    deviance +=
        2 *
        (counts.by_odds.col(level) * ((chance * (ratio - 1)).log1p() / chance - ratio.log())).sum();
  }
  return deviance;
}

Fluorophore TraceLikelihood::FitAndChooseStates(const GapCounts& counts, const Fluorophore& start,
                                                bool may_add) const {
  // A state is cheaper to keep than to add. Real dark times have long tails, and losing a rare slow
  // state splits molecules, which looks like clustering.
  const double to_add = 2 * std::log(std::max(counts.ended.sum(), kLeastSampleSize));
  const std::size_t states = start.dark_states.size();
  Minimum best{{}, std::numeric_limits<double>::infinity()};
  const auto consider = [&](const Fluorophore& from) {
    Minimum fit = Minimize(counts, from);
    // Where blinks vary in brightness, a flicker at the limit of speed fits a little better than
    // missed frames do, at the price of rates that mean nothing.
    if (&from != &start && FlickersAtLimit(FromParameters(fit.parameters))) return;
    fit.sum_of_squares += (from.dark_states.size() > states ? to_add : 0) -
                          (from.dark_states.size() < states ? kDevianceToKeep : 0) -
                          DevianceOfUncertainLinks(counts, ToParameters(start), fit.parameters);
    if (fit.sum_of_squares < best.sum_of_squares) best = std::move(fit);
  };
  consider(start);

  if (!known_.dark_states && states > 1)
    std::ranges::for_each(WithoutOneDarkState(start), consider);
  if (may_add && states < known_.dark_states.value_or(kMostDarkStates)) {
    std::ranges::for_each(WithAnotherDarkState(start, limits_), consider);
  } else if (may_add && states > 1) {
    // No state can be added, but the slowest may serve better elsewhere.
    Fluorophore faster = start;
    faster.dark_states.erase(
        std::ranges::min_element(faster.dark_states, {}, &DarkState::return_rate));
    std::ranges::for_each(WithAnotherDarkState(faster, limits_), consider);
  }
  return FromParameters(best.parameters);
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
  result.information = slope.transpose() * (waiting / variance).matrix().asDiagonal() * slope;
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
