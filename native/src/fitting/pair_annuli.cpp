#include "fitting/pair_annuli.h"

#include <cmath>
#include <numbers>

#include <Eigen/Cholesky>

#include "unblink/base/error.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;

constexpr Index kAnnuli = 30;

}  // namespace

PairAnnuli::PairAnnuli(const Pattern& pattern, const NeighborSearch& search,
                       const ObservedRegion& observed, LagRange lags, Runner& runner)
    : edges(ArrayXd::Zero(kAnnuli + 1)),
      points(static_cast<double>(pattern.points.size())),
      intensity(points / observed.region().area()),
      pairs_per_increment(intensity * points / 2) {
  const Radii fine{observed.longest(), kAnnuli * (kAnnuli + 5)};
  const ArrayXd k = RunningSum(
      KIncrements(pattern, search, observed, fine, PairWeight::kTranslation, lags, runner));
  if (!k.allFinite())
    throw NumericalError("the fit failed: too few points lie far enough apart in time");
  ArrayXd at_edges = ArrayXd::Zero(kAnnuli + 1);
  for (Index annulus = 1; annulus <= kAnnuli; ++annulus) {
    edges[annulus] = fine.step() * static_cast<double>(annulus * (annulus + 5));
    at_edges[annulus] = k[annulus * (annulus + 5)];
  }
  areas = std::numbers::pi * Steps(edges.square());
  increments = Steps(at_edges);
}

ArrayXd PairAnnuli::Steps(const ArrayXd& at_edges) {
  return at_edges.tail(at_edges.size() - 1) - at_edges.head(at_edges.size() - 1);
}

ArrayXd PairAnnuli::Centres() const { return edges.head(kAnnuli) + Steps(edges) / 2; }

// Few pairs vary as a Poisson count does, and many by a constant share, since whole clusters come
// and go. This transform evens out both.
Eigen::VectorXd PairAnnuli::Residuals(const ArrayXd& expected, const MatrixXd& whitening) const {
  if (whitening.size() > 0) return whitening * (increments - expected).matrix();
  const double clumping = 10 / points;
  const auto evened = [&](const ArrayXd& values) -> ArrayXd {
    const ArrayXd scaled = clumping * (values.max(0.0) * pairs_per_increment + 0.375);
    return 2 / std::sqrt(clumping) * (scaled.sqrt() + (1 + scaled).sqrt()).log();
  };
  return evened(increments) - evened(expected);
}

MatrixXd PairAnnuli::Whitening(const PointModel& model) const {
  const ArrayXd centres = Centres();
  // The covariance when the pairs in `source` come in clumps, each smeared over `spread`.
  const auto clumped = [&](const ArrayXd& source, double spread) -> MatrixXd {
    MatrixXd smear(kAnnuli, kAnnuli);
    for (Index annulus = 0; annulus < kAnnuli; ++annulus) {
      const ArrayXd share = areas / (centres * centres[annulus] + spread * spread / 6).sqrt() *
                            (-((centres - centres[annulus]) / spread).square() / 2).exp();
      smear.col(annulus) = share / share.sum();
    }
    return smear * source.matrix().asDiagonal() * smear.transpose();
  };
  const ArrayXd repeats = Steps(model.RepeatExcess(edges));
  const ArrayXd clusters = Steps(model.ClusterExcess(edges)).max(0.0);
  // How many points a point brings with it, itself included.
  const double molecule = 1 + intensity * repeats.sum();
  const double cluster = molecule + intensity * clusters.sum();

  MatrixXd covariance =
      (areas + repeats + clusters + 3 / pairs_per_increment).matrix().asDiagonal();
  if (model.appearances)
    covariance += (molecule * molecule - 1) * clumped(areas + clusters, 1.2 * model.precision);
  covariance += (cluster * cluster - molecule * molecule) *
                clumped(areas, 1.2 * std::hypot(model.shape.Spread(), model.precision));
  covariance /= pairs_per_increment;
  covariance += 4 / points *
                (molecule * repeats.matrix() * repeats.matrix().transpose() +
                 cluster * clusters.matrix() * clusters.matrix().transpose());
  return covariance.llt().matrixL().solve(MatrixXd::Identity(kAnnuli, kAnnuli));
}

}  // namespace unblink
