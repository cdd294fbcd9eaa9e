#include "linking/posterior.h"

#include <algorithm>
#include <cmath>

#include "linking/count_errors.h"
#include "linking/refit/error_fit.h"
#include "numerics/linear_algebra.h"

namespace unblink {
namespace {

using Eigen::MatrixXd;

// The inverse of the observed information, which is the complete-data information (with the links
// known) less the variance of the score between partitions.
MatrixXd WithMissingInformation(const MatrixXd& complete_covariance,
                                const MatrixXd& score_variance) {
  // The variance comes from a few dozen partitions, and may by chance exceed the information.
  // The limit on the missing share is a judgement: it lets a variance grow about threefold at most.
  constexpr double kLargestMissingShare = 0.7;
  const Modes axes = ModesOfSymmetric(complete_covariance);
  const MatrixXd root = axes.vectors * axes.values.max(0.0).sqrt().matrix().asDiagonal();
  const Modes missing = ModesOfSymmetric(Sandwich(root.transpose(), score_variance));
  const Eigen::VectorXd widening = 1 / (1 - missing.values.min(kLargestMissingShare));
  return Sandwich(Times(root, missing.vectors), widening.asDiagonal());
}

}  // namespace

KineticsFit Summarize(double localizations, const TraceLikelihood& traces,
                      const std::vector<Tally>& samples, const Fluorophore& fluorophore,
                      const Known& known) {
  const Tally mean = Mean(samples);
  KineticsFit fit;
  const Minimum minimum = traces.Minimize(mean.gaps, fluorophore);
  fit.fluorophore = FromParameters(minimum.parameters);
  fit.converged = minimum.converged;
  fit.bounds = traces.BoundsFor(fit.fluorophore);
  fit.precision_scale = PrecisionScale(mean, known);
  if (!known.precision_scale) {
    double variance = std::pow(LogError(fit.precision_scale), 2);
    for (const Tally& sample : samples) {
      // The spread between partitions counts twice: as such, and as information that is missing.
      variance += 2 *
                  std::pow(PrecisionScale(sample, known).value / fit.precision_scale.value - 1, 2) /
                  static_cast<double>(samples.size());
    }
    fit.precision_scale = LogInterval(fit.precision_scale.value, std::sqrt(variance));
  }

  std::vector<GapCounts> gaps;
  gaps.reserve(samples.size());
  for (const Tally& sample : samples) gaps.push_back(sample.gaps);
  const TraceLikelihood::Sensitivity rates = traces.Assess(gaps, mean.gaps, fit.fluorophore);

  // Two more parameters: the logs of the birth and background intensities. Their scores are the
  // counts of molecules and of background localizations, less a constant.
  const Eigen::Index molecules = rates.scores.rows();
  const Eigen::Index background = molecules + 1;
  MatrixXd scores(background + 1, rates.scores.cols());
  for (Eigen::Index i = 0; const Tally& sample : samples) {
    scores.col(i) << rates.scores.col(i), sample.molecules, sample.background;
    ++i;
  }
  const MatrixXd centred = scores.colwise() - scores.rowwise().mean();
  const MatrixXd score_variance =
      centred * centred.transpose() / static_cast<double>(scores.cols() - 1);
  MatrixXd complete_covariance = MatrixXd::Zero(score_variance.rows(), score_variance.cols());
  complete_covariance.topLeftCorner(molecules, molecules) =
      InvertInformation(rates.information, fit.bounds);
  complete_covariance(molecules, molecules) = 1 / (mean.molecules + 1);
  complete_covariance(background, background) =
      known.noise_fraction ? 0 : 1 / (mean.background + 1);
  MatrixXd covariance = WithMissingInformation(complete_covariance, score_variance);
  // An error in the local density acts as one in the birth intensity, and moves all else with it.
  Eigen::VectorXd shift = kLogDensityError * covariance * score_variance.col(molecules);
  shift[molecules] += kLogDensityError;
  covariance = rates.overdispersion * covariance + shift * shift.transpose();
  fit.covariance = covariance.topLeftCorner(molecules, molecules);

  const CountErrors errors = ErrorsOfCounts(samples, mean, known);
  const double found = std::max(mean.molecules, 1.0);
  fit.molecules = LogInterval(found, errors.molecules / found);
  fit.noise_fraction =
      ShareInterval(mean.background / localizations, errors.background / localizations);
  return fit;
}

}  // namespace unblink
