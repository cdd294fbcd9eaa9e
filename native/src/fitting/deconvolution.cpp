// The error only widens a Gaussian. So g - 1 is taken to be a sum of Gaussians of all widths, whose
// heights of either sign are fitted by ridge regression. That is a Wiener filter.
#include "fitting/deconvolution.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "numerics/linear_algebra.h"

namespace unblink {

Eigen::ArrayXd Deconvolved(const PairAnnuli& annuli, const Eigen::ArrayXd& blurred,
                           const PointModel& model) {
  // Judgements. Detail much finer than the error cannot be recovered, and would only add noise.
  constexpr Eigen::Index kWidths = 14;
  constexpr double kFinestOverError = 0.7;
  constexpr double kFinestOverLongest = 0.02;
  const double longest = annuli.longest();
  const Eigen::ArrayXd sizes =
      Eigen::ArrayXd::LinSpaced(
          kWidths,
          std::log(std::max(kFinestOverError * model.precision, kFinestOverLongest * longest)),
          std::log(longest))
          .exp();
  Eigen::MatrixXd sharp(blurred.size(), kWidths);
  Eigen::MatrixXd seen = sharp;
  for (Eigen::Index i = 0; i < kWidths; ++i) {
    // Thomas clusters whose g - 1 is 1 at the origin.
    PointModel part{.shape = {.size = sizes[i]},
                    .cluster_density = 1 / (4 * std::numbers::pi * sizes[i] * sizes[i])};
    sharp.col(i) = PairAnnuli::Steps(part.ClusterExcess(annuli.edges)) / annuli.areas;
    part.precision = model.precision;
    part.error_levels = model.error_levels;
    seen.col(i) = PairAnnuli::Steps(part.ClusterExcess(annuli.edges)) / annuli.areas;
  }
  // Of Poisson counts of pairs, in units of the blurred curve.
  const Eigen::ArrayXd pairs = annuli.areas * annuli.pairs_per_increment;
  const Eigen::ArrayXd variances =
      (1 + PairAnnuli::Steps(model.ExcessK(annuli.edges)).max(0.0) / annuli.areas) / pairs /
      (model.appearances ? std::pow(model.clustered_share, 4) : 1);
  // A height is thought to be about as large as the curve is, where that is well measured.
  const double prior_variance = (blurred.square() - 4 * variances).maxCoeff();
  if (prior_variance <= 0) return 0 * blurred;
  const Eigen::MatrixXd weighted = seen.transpose() * variances.inverse().matrix().asDiagonal();
  Eigen::MatrixXd information = Times(weighted, seen);
  information.diagonal().array() += 1 / prior_variance;
  return Times(sharp, SolveSymmetric(information, Times(weighted, blurred.matrix())).solution);
}

}  // namespace unblink
