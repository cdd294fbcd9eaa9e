#include "linking/refit/error_fit.h"

#include <algorithm>
#include <cmath>

namespace unblink {
namespace {

// The numbers in this file are judgements.

// Starting values. A share that began at 0 would never be drawn, and so could never rise.
constexpr std::array kLeastStartingStrays = {0.01, 0.002};  // By kind of blink.
constexpr double kStartingDisplaced = 0.002;
// A spot seen in one frame only is more often half lit. Such blinks start with twice the overall
// share of strays, and longer blinks with half of it.
constexpr std::array kStartingStrayFactors = {2.0, 0.5};
// In localization errors. The returns of a dye must be linked before they can show a shared error.
constexpr double kStartingSharedError = 0.4;

// A prior of one blink keeps the shares above 0. The upper limits keep the kinds of error from
// trading places.
constexpr double kPriorStrays = 0.1;
constexpr double kPriorDisplaced = 0.05;
constexpr double kPriorBlinks = 1;
constexpr double kLargestStrayShare = 0.3;
constexpr double kLargestDisplacedShare = 0.1;

// In localization errors. A larger shared error could pass a whole cluster off as one molecule.
constexpr double kLargestSharedError = 1;
constexpr double kNegligibleSharedError = 0.02;
// In standard errors of its variance: a shared error with less evidence is taken to be none.
constexpr double kLeastSharedEvidence = 2;

// The stated variance of the shared error after one step of Fisher scoring, and its standard error.
std::pair<double, double> SharedVariance(const Tally& tally, const PositionErrors& errors) {
  const double information = std::max(tally.shared_information, 1e-100);
  return {std::pow(errors.shared / errors.scale, 2) + tally.shared_score / information,
          1 / std::sqrt(information)};
}

}  // namespace

PositionErrors StartingErrors(const Precision& precision, double median_uncertainty,
                              const Known& known) {
  PositionErrors errors = known.control ? known.control->errors : PositionErrors{};
  errors.scale = precision.scale.value;
  if (known.control) return errors;
  if (ReturnsThroughout(known.label))
    errors.shared = kStartingSharedError * errors.scale * median_uncertainty;
  for (int kind = 0; kind < 2; ++kind) {
    errors.shares[kind] = SharesWith(
        std::max(kStartingStrayFactors[kind] * precision.stray_share, kLeastStartingStrays[kind]),
        kStartingDisplaced);
  }
  return errors;
}

PositionErrors RefitErrors(const Tally& tally, PositionErrors errors, double step,
                           double median_uncertainty, const Known& known) {
  const auto [variance, error] = SharedVariance(tally, errors);
  errors.scale = std::lerp(errors.scale, PrecisionScale(tally, known).value, step);
  if (known.control) return errors;
  // Shrinking makes the estimate rise from nothing at the threshold, so that a seed cannot tip it.
  const double doubt = kLeastSharedEvidence * error;
  const double shrunk = variance > doubt ? variance - doubt * doubt / variance : 0;
  const double shared =
      errors.scale * std::min(std::sqrt(shrunk), kLargestSharedError * median_uncertainty);
  errors.shared = std::lerp(errors.shared, shared, step);
  if (errors.shared < kNegligibleSharedError * errors.scale * median_uncertainty) errors.shared = 0;
  for (int kind = 0; kind < 2; ++kind) {
    const Eigen::Array3d found = tally.whole_runs.row(kind);
    const auto refit = [&](ErrorKind error_kind, double prior, double largest) {
      const double share = (found[error_kind] + prior) / (found.sum() + kPriorBlinks);
      return std::lerp(errors.shares[kind][error_kind], std::min(share, largest), step);
    };
    errors.shares[kind] = SharesWith(refit(kStray, kPriorStrays, kLargestStrayShare),
                                     refit(kDisplaced, kPriorDisplaced, kLargestDisplacedShare));
  }
  return errors;
}

Interval PrecisionScale(const Tally& tally, const Known& known) {
  if (known.precision_scale) return Exactly(*known.precision_scale);
  const double repeats = std::max(tally.repeats, 1.0);
  // The scatter is chi-squared with two degrees of freedom for each repeat, which gives the error.
  return LogInterval(std::sqrt(std::max(tally.scatter / (2 * repeats), 1e-8)),
                     0.5 / std::sqrt(repeats));
}

Interval SharedError(const Tally& tally, const PositionErrors& errors) {
  const auto [variance, error] = SharedVariance(tally, errors);
  const auto in_nm = [&](double stated) { return errors.scale * std::sqrt(std::max(stated, 0.0)); };
  return {errors.shared, std::min(in_nm(variance - kZ95 * error), errors.shared),
          std::max(in_nm(std::max(variance, 0.0) + kZ95 * error), errors.shared)};
}

}  // namespace unblink
