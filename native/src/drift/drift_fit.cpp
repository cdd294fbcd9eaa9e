#include "drift/drift_fit.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "drift/bead_jumps.h"
#include "drift/far_jump.h"
#include "numerics/linear_algebra.h"

namespace unblink {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

// The numbers in this file are judgements.

// Time grows as the cube of the knots. More would follow only what beads can show.
constexpr int kKnots = 128;
constexpr int kMostJumps = 8;
// The weights of the pairs need a few steps to adapt, even if the path does not move.
constexpr int kFewestFitSteps = 3;
constexpr int kMostFitSteps = 30;
constexpr int kAxialSteps = 6;
// A path has settled once a step moves it by less than this share of its error.
constexpr double kSettledShare = 0.1;
// In bursts that are better explained.
constexpr double kLeastGainOfJump = 3;

// So long that a bead has two bursts from one knot to the next.
Frame LongestBurst(const Recording& recording) {
  return static_cast<Frame>(std::ceil(recording.frames() / (2 * kKnots)));
}

// A jump that may be added to the path.
struct Jump {
  MatrixXd path;  // Without it.
  Point offset;
  Frame first_after = 0;
  double gain = 0;
};

AxesDrift AboutMean(PathEstimate estimate, const Eigen::VectorXd& shares) {
  const MatrixXd centring = MatrixXd::Identity(shares.size(), shares.size()) -
                            Eigen::VectorXd::Ones(shares.size()) * shares.transpose();
  estimate.path = centring * estimate.path;
  estimate.covariance = Sandwich(centring, estimate.covariance);
  const double size = std::sqrt(shares.dot(estimate.path.rowwise().squaredNorm()));
  const double variance = static_cast<double>(estimate.path.cols()) *
                          std::max(shares.dot(estimate.covariance.diagonal()), 0.0);
  return {std::move(estimate), size, std::sqrt(variance)};
}

class DriftFitter {
 public:
  DriftFitter(const Recording& recording, std::span<const Burst> bursts, Runner& runner)
      : bursts_(bursts),
        longest_burst_(LongestBurst(recording)),
        runner_(runner),
        pairs_(bursts, runner),
        fit_{Knots(recording, bursts, kKnots)} {
    fit_.lateral.path = MatrixXd::Zero(fit_.knots.size(), 2);
  }

  DriftFit Run(bool has_depths) && {
    for (int jumps = 0;; ++jumps) {
      const PathPosterior posterior = Settle();
      if (jumps == kMostJumps) break;
      Jump jump = BestJump(posterior);
      if (jump.gain < kLeastGainOfJump) break;
      fit_.knots.AddJump(jump.first_after, jump.offset, jump.path);
      fit_.lateral.path = std::move(jump.path);
      // The wide kernels must come back, to take up any error of the offset.
      pairs_.ResetWeights();
    }
    if (has_depths) FitDepths();
    return std::move(fit_);
  }

 private:
  std::vector<Point> Places() const { return fit_.knots.Corrected(bursts_, fit_.lateral.path); }

  // Newton's method, with the pairs listed anew at each step.
  PathPosterior Settle() {
    const Eigen::VectorXd shares = fit_.knots.Shares(bursts_);
    for (int step = 1;; ++step) {
      runner_.Report(static_cast<double>(step) / kMostFitSteps);
      const std::vector<Point> places = Places();
      pairs_.Refit(places);
      const PathEvidence evidence = LateralEvidence(pairs_, places, fit_.knots, runner_);
      const MatrixXd before = fit_.lateral.path;
      PathPosterior posterior(fit_.knots, evidence, before, dispersion_);
      fit_.lateral = AboutMean(posterior.Estimate(), shares);
      dispersion_ = evidence.Dispersion(fit_.lateral.covariance);
      const double moved =
          std::sqrt(shares.dot((fit_.lateral.path - before).rowwise().squaredNorm()));
      fit_.converged = moved < fit_.lateral.error;
      if (step == kMostFitSteps ||
          (step >= kFewestFitSteps && moved < kSettledShare * fit_.lateral.error))
        return posterior;
    }
  }

  // Beads show a jump directly, a far one shows in a cross-correlation, and a near one in the path.
  Jump BestJump(const PathPosterior& posterior) {
    constexpr double kBurstsOfBead = 4;
    const std::vector<Point> places = Places();
    std::vector<Point> offsets =
        JumpsOfBeads(bursts_, places, kBurstsOfBead * longest_burst_, runner_);
    if (const auto offset = FindFarJump(bursts_, places, runner_)) offsets.push_back(*offset);
    std::vector<Jump> jumps(1);
    for (const Point& offset : offsets) jumps.push_back(Timed(fit_.lateral.path, offset));
    if (const std::optional<Index> knot = posterior.FindJump()) {
      MatrixXd path = posterior.Estimate(knot).path;
      const Eigen::RowVector2d offset = path.row(*knot + 1) - path.row(*knot);
      path.bottomRows(path.rows() - *knot - 1).rowwise() -= offset;
      jumps.push_back(Timed(std::move(path), {offset[0], offset[1]}));
    }
    return std::ranges::max(jumps, {}, &Jump::gain);
  }

  // At the frame that suits it best.
  Jump Timed(MatrixXd path, const Point& offset) {
    const auto [frame, gain] = pairs_.TimeOfJump(fit_.knots.Corrected(bursts_, path), offset);
    return {std::move(path), offset, frame, gain};
  }

  void FitDepths() {
    pairs_.Refit(Places());
    const Eigen::VectorXd shares = fit_.knots.Shares(bursts_);
    AxesDrift axial{{MatrixXd::Zero(fit_.knots.size(), 1)}};
    double dispersion = 1;
    for (int step = 0; step < kAxialSteps; ++step) {
      const PathEvidence evidence = AxialEvidence(pairs_, axial.path, fit_.knots, runner_);
      axial =
          AboutMean(PathPosterior(fit_.knots, evidence, axial.path, dispersion).Estimate(), shares);
      dispersion = evidence.Dispersion(axial.covariance);
    }
    fit_.axial = std::move(axial);
  }

  std::span<const Burst> bursts_;
  double longest_burst_;
  Runner& runner_;
  BurstPairs pairs_;
  DriftFit fit_;
  double dispersion_ = 1;
};

}  // namespace

DriftFit FitDrift(const Recording& recording, const RowFacts& facts, Runner& runner) {
  const std::vector<Burst> bursts = FindBursts(recording, facts, LongestBurst(recording), runner);
  return DriftFitter(recording, bursts, runner).Run(!facts.depths.empty());
}

}  // namespace unblink
