#include "fitting/pair_annuli.h"

#include <cmath>
#include <numbers>

#include "numerics/linear_algebra.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;

// Annulus i ends at i (i + kWidthOffset) steps, so widths grow linearly, from 1/175 of the longest
// distance to about 1/16. Both are judgements: narrow annuli resolve the localization error, but
// hold few pairs.
constexpr Index kAnnuli = 30;
constexpr Index kWidthOffset = 5;

// Added to both counts of an annulus, so that one pair where a model has none cannot decide a fit.
// The value is a judgement.
constexpr double kCountOffset = 0.375;
// The exponentially scaled Bessel function in the Rice density, exp(-x) I0(x), is near
// 1 / sqrt(1 + 2 pi x) both at 0 and for large x. This is that 2 pi, rounded.
constexpr double kRoughTwoPi = 6;

// The other numbers of the variance models are judgements. They set the weights of the annuli, and
// leave the expected counts alone.
//
// The squared coefficient of variation of a large pair count, times the number of points.
constexpr double kOverdispersion = 10;
// Pairs added to each annulus's Poisson variance, so that a nearly empty annulus cannot dominate.
constexpr double kExtraPairs = 3;
// The width over which the pairs between two clumps are smeared, in standard deviations of a clump.
constexpr double kSmearWidth = 1.2;
// The squared coefficient of variation of a peak's height, times the number of clumps that make it.
constexpr double kPeakHeightVariance = 4;

// Judgements of the slack's size: this much, this share of the density's variance, and this much
// more at the edge of a cell.
constexpr double kLeastSlack = 0.03;
constexpr double kSlackShare = 0.7;
constexpr double kSlackOfEdges = 0.15;

}  // namespace

PairAnnuli::PairAnnuli(const Pattern& pattern, const NeighborSearch& search,
                       const ObservedRegion& observed, LagRange lags, Runner& runner)
    : edges(ArrayXd::Zero(kAnnuli + 1)),
      points(static_cast<double>(pattern.points.size())),
      intensity(points / observed.region().area() * observed.ShareSeen(pattern)),
      pairs_per_increment(intensity * points / 2) {
  const Radii fine{observed.longest(), kAnnuli * (kAnnuli + kWidthOffset)};
  const ArrayXd k = RunningSum(
      KIncrements(pattern, search, observed, fine, PairWeight::kTranslation, lags, runner));
  if (!k.allFinite())
    throw NumericalError("the fit failed: too few points lie far enough apart in time");
  ArrayXd at_edges = ArrayXd::Zero(kAnnuli + 1);
  for (Index annulus = 1; annulus <= kAnnuli; ++annulus) {
    edges[annulus] = fine.step() * static_cast<double>(annulus * (annulus + kWidthOffset));
    at_edges[annulus] = k[annulus * (annulus + kWidthOffset)];
  }
  areas = std::numbers::pi * Steps(edges.square());
  increments = Steps(at_edges);
  if (observed.density() == nullptr && !observed.has_edges()) return;
  const double variance = observed.density() == nullptr ? 0 : observed.density()->variance();
  level += variance;
  slack_.resize(kAnnuli, 2);
  slack_ << areas, areas * (1 - Centres() / longest());
  slack_ *= kLeastSlack + kSlackShare * variance + (observed.has_edges() ? kSlackOfEdges : 0);
}

ArrayXd PairAnnuli::Steps(const ArrayXd& at_edges) {
  return at_edges.tail(at_edges.size() - 1) - at_edges.head(at_edges.size() - 1);
}

ArrayXd PairAnnuli::Centres() const { return edges.head(kAnnuli) + Steps(edges) / 2; }

// A small pair count varies as a Poisson count does, and a large count by a constant share, since
// whole clusters come and go. So a count of mean m is given the negative binomial variance
// m + dispersion m^2. Its deviance makes the fit linear in the counts. So nearly empty annuli do
// not bias it, nor do rounded positions, which move pairs from one annulus to the next.
Eigen::VectorXd PairAnnuli::Misfit(const ArrayXd& expected, const MatrixXd& whitening) const {
  if (whitening.size() > 0) return whitening * (increments - expected).matrix();
  const double dispersion = kOverdispersion / points;
  const ArrayXd seen = increments.max(0.0) * pairs_per_increment + kCountOffset;
  const ArrayXd mean = expected.max(0.0) * pairs_per_increment + kCountOffset;
  const ArrayXd gap = seen - mean;
  const ArrayXd deviance = 2 * (seen * (gap / mean).log1p() -
                                (seen + 1 / dispersion) * (gap / (mean + 1 / dispersion)).log1p());
  return gap.sign() * deviance.max(0.0).sqrt();
}

Eigen::VectorXd PairAnnuli::Residuals(const ArrayXd& excess, const MatrixXd& whitening) const {
  const ArrayXd expected = level * areas + excess;
  Eigen::VectorXd misfit = Misfit(expected, whitening);
  if (slack_.size() == 0) return misfit;
  // Ridge regression, with the misfit taken to be linear in the slack.
  MatrixXd effects(kAnnuli, 2);
  for (Index i = 0; i < 2; ++i)
    effects.col(i) = misfit - Misfit(expected + slack_.col(i).array(), whitening);
  const MatrixXd information = TransposedTimes(effects, effects) + MatrixXd::Identity(2, 2);
  const MatrixXd amounts = SolveSymmetric(information, TransposedTimes(effects, misfit)).solution;
  Eigen::VectorXd residuals(kAnnuli + 2);
  residuals << misfit - Times(effects, amounts), amounts;
  return residuals;
}

ArrayXd PairAnnuli::Baseline(const ArrayXd& excess) const {
  if (slack_.size() == 0) return areas;
  return level * areas + (slack_ * Residuals(excess, {}).tail<2>()).array();
}

ArrayXd PairAnnuli::BaselineK(const ArrayXd& excess, const ArrayXd& radii) const {
  if (slack_.size() == 0) return std::numbers::pi * radii.square();
  // The baseline's pair correlation is a straight line.
  const ArrayXd heights = Baseline(excess) / areas;
  const ArrayXd centres = Centres();
  const double slope = (heights[kAnnuli - 1] - heights[0]) / (centres[kAnnuli - 1] - centres[0]);
  return std::numbers::pi * radii.square() * (heights[0] + slope * (2 * radii / 3 - centres[0]));
}

ArrayXd PairAnnuli::Unevenness(const PointModel& model, const ArrayXd& radii) const {
  if (slack_.size() == 0) return 0 * radii;
  const ArrayXd k = BaselineK(Steps(model.ExcessK(edges)), radii);
  return (radii > 0).select(k / (std::numbers::pi * radii.square()) - level, 0);
}

MatrixXd PairAnnuli::Whitening(const PointModel& model) const {
  const ArrayXd centres = Centres();
  // The covariance when the pairs in `source` come in clumps, each smeared over `spread` by
  // an approximate Rice density.
  const auto clumped = [&](const ArrayXd& source, double spread) -> MatrixXd {
    MatrixXd smear(kAnnuli, kAnnuli);
    for (Index annulus = 0; annulus < kAnnuli; ++annulus) {
      const ArrayXd share = areas /
                            (centres * centres[annulus] + spread * spread / kRoughTwoPi).sqrt() *
                            (-((centres - centres[annulus]) / spread).square() / 2).exp();
      smear.col(annulus) = share / share.sum();
    }
    return Sandwich(smear, source.matrix().asDiagonal());
  };
  const ArrayXd repeats = Steps(model.RepeatExcess(edges));
  const ArrayXd clusters = Steps(model.ClusterExcess(edges)).max(0.0);
  // The mean number of points in a typical point's molecule and cluster, itself included.
  const double molecule = 1 + intensity * repeats.sum();
  const double cluster = molecule + intensity * clusters.sum();

  MatrixXd covariance =
      (areas + repeats + clusters + kExtraPairs / pairs_per_increment).matrix().asDiagonal();
  if (model.appearances)
    covariance +=
        (molecule * molecule - 1) * clumped(areas + clusters, kSmearWidth * model.precision);
  covariance += (cluster * cluster - molecule * molecule) *
                clumped(areas, kSmearWidth * std::hypot(model.shape.Spread(), model.precision));
  covariance /= pairs_per_increment;
  covariance += kPeakHeightVariance / points *
                (molecule * repeats.matrix() * repeats.matrix().transpose() +
                 cluster * clusters.matrix() * clusters.matrix().transpose());
  return CholeskyRoot(covariance).Whiten(MatrixXd::Identity(kAnnuli, kAnnuli));
}

}  // namespace unblink
