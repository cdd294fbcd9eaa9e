#include "drift/depth_drift.h"

#include <cmath>

#include <Eigen/Core>

#include "base/random.h"
#include "drift/drift.h"

namespace unblink {

// The rows are parted by time, and by place into groups that each hold whole molecules. Drift moves
// all groups alike, and what else differs between them gives the error.
std::optional<double> DriftOfDepth(const Recording& recording) {
  // All are judgements.
  constexpr Eigen::Index kTimes = 6;
  constexpr Eigen::Index kGroups = 12;
  constexpr double kSquareSide = 400;   // In nm.
  constexpr double kLeastEvidence = 7;  // In standard errors of the mean at one time.
  if (recording.depths.empty() || !recording.IsMovie()) return std::nullopt;
  Eigen::ArrayXXd sums = Eigen::ArrayXXd::Zero(kTimes, kGroups);
  Eigen::ArrayXXd counts = sums;
  const auto square_of = [](double offset) {
    return static_cast<std::uint64_t>(std::abs(offset) / kSquareSide);
  };
  for (Eigen::Index i = 0; const Localization& l : recording.localizations) {
    const Eigen::Index time = kTimes * i++ / std::ssize(recording.localizations);
    const Depth depth = recording.DepthOf(l);
    if (!depth.is_known()) continue;
    const auto group =
        static_cast<Eigen::Index>(Scramble(Scramble(square_of(l.x - recording.window.x0)) ^
                                           square_of(l.y - recording.window.y0)) %
                                  kGroups);
    sums(time, group) += depth.z;
    counts(time, group) += 1;
  }
  if ((counts == 0).any()) return std::nullopt;
  Eigen::ArrayXXd means = sums / counts;
  means.rowwise() -= means.colwise().mean().eval();
  const Eigen::ArrayXd path = means.rowwise().mean();
  const double error =
      std::sqrt((means.colwise() - path).square().sum() / ((kTimes - 1) * (kGroups - 1) * kGroups));
  // The first and the last mean are of the middles of their times.
  const double range = path.maxCoeff() - path.minCoeff();
  const double distance = range * kTimes / (kTimes - 1);
  if (range < kLeastEvidence * error || distance < kHarmlessAxialDrift) return std::nullopt;
  return distance;
}

}  // namespace unblink
