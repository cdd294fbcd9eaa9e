#include "kinetics/moment_fit.h"

#include <cmath>
#include <limits>

#include "kinetics/pair_model.h"
#include "numerics/linear_algebra.h"
#include "photophysics/sighting_model.h"

namespace unblink {
namespace {

// The numbers in this file are judgements, unless they say otherwise.

// Starting values, near those of a usual fluorophore in a clean recording. The rate is per frame.
constexpr double kStartingBleachRate = 0.3;
constexpr double kStartingMissProbability = 0.02;
constexpr double kStartingNoiseFraction = 0.05;

// Some signal must remain, or the rates would have no effect on the fit.
constexpr double kLargestNoiseFraction = 0.98;
// Molecules that avoid each other can be this many times less close than an even spread.
constexpr double kStrongestRepulsion = 100;
// Derived: the mean weight of a pair at one true position, which no pairs can exceed.
constexpr double kLargestCloseness = 0.5;

// In frames, about the length of a blink. The dispersion of a bin grows with its lag up to this.
constexpr Frame kLongestClump = 6;
// Added before the square root, whose slope would be infinite at a count of 0.
constexpr double kCountOffset = 0.5;
// The degrees of freedom that the fit takes from the blocks: about its number of parameters.
constexpr double kFittedDegrees = 4;

// Score statistics, in standard errors. The bar for another dark state is high because its rates
// are searched for, so the statistic is the largest of many. It is higher still for a state so slow
// that close neighbours could mimic it. A mere hint of a state only widens the intervals.
constexpr double kScoreForRival = 1;
constexpr double kScoreForAnotherState = 3.5;
constexpr double kScoreForVerySlowState = 6;

// A dark time must be this many times shorter than Recording::MiddleHalf, to differ from the usual
// time between two molecules. But a slower state that is already accepted has room to lengthen.
constexpr double kMiddleHalfPerDarkTime = 8;
constexpr double kDarkTimeHeadroom = 2;

using Eigen::ArrayXd;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// The parameters are the fluorophore's, then the noise fraction and the log of the closeness.
Fluorophore FluorophoreOf(const VectorXd& parameters) {
  return FromParameters(parameters.head(parameters.size() - 2));
}
Eigen::Index NoiseIndex(const VectorXd& parameters) { return parameters.size() - 2; }

VectorXd ParametersOf(const VectorXd& fluorophore, double noise_fraction, double closeness) {
  VectorXd parameters(fluorophore.size() + 2);
  parameters << fluorophore, noise_fraction, std::log(closeness);
  return parameters;
}

// The statistics are the close pairs of each bin, then the broken pairs at lag 2. Pairs alone
// cannot tell missed frames from background, since both thin all lags alike.
class MomentProblem {
 public:
  MomentProblem(const Recording& recording, const ClosePairs& pairs, const Known& known)
      : pairs_(pairs),
        known_(known),
        limits_{recording.frames(), recording.frames(), known.miss_probability, known.rates},
        model_(recording, pairs),
        by_block_(pairs.bins.size() + 1, pairs.weight.cols()),
        dispersion_(ArrayXd::Ones(by_block_.rows())) {
    by_block_ << pairs.weight, pairs.weight.row(1) - pairs.unbroken.transpose();
    observed_ = by_block_.rowwise().sum().array().max(0.0);
    // Pairs come in clumps, a blink with a blink, and a wide bin takes in more of each clump.
    for (Eigen::Index bin = 0; bin < pairs.bins.size(); ++bin) {
      dispersion_[bin] =
          1 + std::min(pairs.bins.first(bin), kLongestClump) * std::sqrt(pairs.bins.width(bin));
    }
  }

  Minimum Fit(const Fluorophore& start, const FitLimits& limits) const {
    const double noise = known_.noise_fraction.value_or(kStartingNoiseFraction);
    const double closeness = model_.Closeness(model_.Count(SightingModel(start), noise));
    return MinimizeSquares(
        [&](const VectorXd& at) -> VectorXd { return Stabilized(observed_) - Curve(at); },
        ParametersOf(ToParameters(start), noise, closeness), BoundsFor(start, limits));
  }

  // The best fit with one dark state more than `simpler`.
  Minimum AddDarkState(const Fluorophore& simpler, const FitLimits& limits, Runner& runner) const {
    Minimum best{{}, std::numeric_limits<double>::infinity()};
    for (const Fluorophore& start : WithAnotherDarkState(simpler, limits)) {
      runner.CheckCancel();
      if (const Minimum fit = Fit(start, limits); fit.sum_of_squares < best.sum_of_squares)
        best = fit;
    }
    return best;
  }

  // A robust score test: by how many standard errors the data lean from the simple fit towards the
  // richer fit. The standard error comes from the spread between blocks.
  double ScoreStatistic(const VectorXd& simple, const VectorXd& richer) const {
    const MatrixXd residuals = BlockResiduals(simple);
    const Linearized local = Linearize(simple);
    VectorXd direction = Curve(richer) - Curve(simple);
    direction -= local.slope * (local.response * direction);
    const VectorXd by_block = residuals.transpose() * direction;
    const double spread = (by_block.array() - by_block.mean()).matrix().norm();
    return spread > 0 ? by_block.sum() / spread : 0;
  }

  // The sandwich estimate, plus the prior variance in directions that the data do not determine.
  MatrixXd Covariance(const VectorXd& parameters) const {
    const Linearized local = Linearize(parameters);
    const MatrixXd influence = local.response * BlockResiduals(parameters);
    const auto blocks = static_cast<double>(influence.cols());
    const MatrixXd unresolved =
        MatrixXd::Identity(parameters.size(), parameters.size()) - local.response * local.slope;
    return TimesTransposed(influence, influence) * blocks / (blocks - kFittedDegrees) +
           unresolved * local.inverse;
  }

  const FitLimits& widest_limits() const { return limits_; }

  Bounds BoundsFor(const Fluorophore& fluorophore, const FitLimits& limits) const {
    const Bounds rates = ParameterBounds(fluorophore.dark_states.size(), limits);
    return {ParametersOf(rates.lower, known_.noise_fraction.value_or(0),
                         pairs_.uniform_weight / kStrongestRepulsion),
            ParametersOf(rates.upper, known_.noise_fraction.value_or(kLargestNoiseFraction),
                         kLargestCloseness)};
  }

 private:
  struct Linearized {
    MatrixXd slope;     // Of the curve in the parameters.
    MatrixXd inverse;   // Of the information.
    MatrixXd response;  // Of the parameters to the curve.
  };

  ArrayXd Expected(const VectorXd& parameters) const {
    const SightingModel sightings(FluorophoreOf(parameters));
    const PairModel::Terms terms = model_.Count(sightings, parameters[NoiseIndex(parameters)]);
    const ArrayXd pairs = model_.Expected(terms, std::exp(parameters.tail<1>()[0]));
    ArrayXd expected(pairs.size() + 1);
    expected << pairs,
        pairs[1] - pairs_.repeat_weight * terms.repeats[1] * sightings.unbroken_triples;
    return expected;
  }

  // The variance-stabilising transform: the square root gives all counts about the same variance.
  VectorXd Stabilized(const ArrayXd& counts) const {
    return 2 * ((counts + kCountOffset) / dispersion_).sqrt();
  }
  VectorXd Curve(const VectorXd& parameters) const { return Stabilized(Expected(parameters)); }

  Linearized Linearize(const VectorXd& parameters) const {
    const Bounds bounds = BoundsFor(FluorophoreOf(parameters), limits_);
    Linearized local;
    local.slope = Jacobian([&](const VectorXd& at) { return Curve(at); }, parameters, bounds);
    local.inverse = InvertInformation(TransposedTimes(local.slope, local.slope), bounds);
    local.response = TimesTransposed(local.inverse, local.slope);
    return local;
  }

  // Each block's share of the residuals, on the stabilized scale.
  MatrixXd BlockResiduals(const VectorXd& parameters) const {
    const ArrayXd expected = Expected(parameters);
    const VectorXd slope = 2 / (dispersion_.sqrt() * ((observed_ + kCountOffset).sqrt() +
                                                      (expected + kCountOffset).sqrt()));
    return slope.asDiagonal() *
           (by_block_ - expected.matrix() * pairs_.block_share.matrix().transpose());
  }

  const ClosePairs& pairs_;
  const Known& known_;
  FitLimits limits_;
  PairModel model_;
  MatrixXd by_block_;
  ArrayXd dispersion_;  // Each statistic's variance over its mean, roughly.
  ArrayXd observed_;
};

struct Choice {
  Minimum best;
  std::optional<VectorXd> rival;
};

Choice ChooseDarkStates(const MomentProblem& problem, const Recording& recording,
                        const Known& known, Runner& runner) {
  if (known.rates) return {problem.Fit(*known.rates, problem.widest_limits())};
  const Fluorophore no_dark_state{
      kStartingBleachRate, {}, known.miss_probability.value_or(kStartingMissProbability)};
  Minimum best = problem.AddDarkState(no_dark_state, problem.widest_limits(), runner);
  Minimum richer = best;
  std::optional<VectorXd> rival;
  for (std::size_t states = 2; states <= known.dark_states.value_or(kMostDarkStates); ++states) {
    const Fluorophore simpler = FluorophoreOf(richer.parameters);
    const FitLimits limits = LimitsNear(FluorophoreOf(best.parameters), recording, known);
    richer = problem.AddDarkState(simpler, limits, runner);
    const Minimum freer = problem.AddDarkState(simpler, problem.widest_limits(), runner);
    if (FluorophoreOf(freer.parameters).SlowestReturnRate() * limits.longest_dark_time < 1 &&
        problem.ScoreStatistic(best.parameters, freer.parameters) > kScoreForVerySlowState) {
      richer = freer;
    }
    const double score = problem.ScoreStatistic(best.parameters, richer.parameters);
    if (known.dark_states || score > kScoreForAnotherState) {
      best = richer;
      rival.reset();
    } else if (!rival && score > kScoreForRival) {
      rival = richer.parameters;
    }
  }
  return {best, rival};
}

}  // namespace

FitLimits LimitsNear(const Fluorophore& fluorophore, const Recording& recording,
                     const Known& known) {
  const double longest = std::max(recording.MiddleHalf() / kMiddleHalfPerDarkTime,
                                  kDarkTimeHeadroom / fluorophore.SlowestReturnRate());
  return {recording.frames(), std::min(longest, recording.frames()), known.miss_probability,
          known.rates};
}

KineticsFit FitMoments(const Recording& recording, const ClosePairs& pairs,
                       const Precision& precision, const Known& known, Runner& runner) {
  const MomentProblem problem(recording, pairs, known);
  const auto [minimum, rival] = ChooseDarkStates(problem, recording, known, runner);
  const VectorXd& best = minimum.parameters;
  const MatrixXd covariance = problem.Covariance(best);
  const Eigen::Index noise = NoiseIndex(best);
  const auto log_molecules = [&](const VectorXd& at) {
    const double signal = recording.count() * (1 - at[noise]);
    return VectorXd::Constant(1,
                              std::log(signal / SightingModel(FluorophoreOf(at)).mean_sightings));
  };
  const double noise_model_error = rival ? (*rival)[NoiseIndex(*rival)] - best[noise] : 0;
  KineticsFit fit;
  fit.fluorophore = FluorophoreOf(best);
  fit.bounds = ParameterBounds(fit.fluorophore.dark_states.size(), problem.widest_limits());
  fit.covariance = covariance.topLeftCorner(noise, noise);
  const Eigen::RowVectorXd slope =
      Jacobian(log_molecules, best, problem.BoundsFor(fit.fluorophore, problem.widest_limits()));
  fit.molecules = LogInterval(std::exp(log_molecules(best)(0)),
                              std::sqrt(std::max(0.0, (slope * covariance).dot(slope))));
  fit.noise_fraction = ShareInterval(
      best[noise],
      std::hypot(std::sqrt(std::max(0.0, covariance(noise, noise))), noise_model_error));
  fit.precision_scale = precision.scale;
  if (rival) fit.rival = FluorophoreOf(*rival);
  fit.converged = minimum.converged && precision.converged;
  return fit;
}

}  // namespace unblink
