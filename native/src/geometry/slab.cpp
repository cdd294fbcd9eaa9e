#include "geometry/slab.h"

#include <numeric>

namespace unblink {
namespace {

// A judgement: a step is then well under the error in z for the slabs of microscopes.
constexpr int kSteps = 256;

// The kernel is mirrored at the faces, so that a density which is cut there stays level.
std::vector<double> SmoothedShares(double low, double high, std::span<const double> depths,
                                   double scale) {
  // A judgement: this share of an even density keeps every depth possible.
  constexpr double kEvenShare = 1e-3;
  const double step = (high - low) / kSteps;
  std::vector<double> counts(kSteps);
  for (const double z : depths)
    counts[static_cast<std::size_t>(std::clamp((z - low) / step, 0.0, kSteps - 1.0))] += 1;
  std::vector<double> kernel(2 * std::size_t{kSteps});
  for (double steps = 0; double& height : kernel)
    height = std::exp(-std::pow(steps++ * step / scale, 2) / 2);
  std::vector<double> shares(kSteps);
  for (int to = 0; to < kSteps; ++to) {
    for (int from = 0; from < kSteps; ++from) {
      shares[to] += counts[from] * (kernel[std::abs(to - from)] + kernel[to + from + 1] +
                                    kernel[2 * kSteps - 1 - to - from]);
    }
  }
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  for (double& share : shares) share = std::lerp(share / total, 1.0 / kSteps, kEvenShare);
  return shares;
}

}  // namespace

Slab::Slab(double low, double high)
    : low_(low),
      high_(high),
      shares_below_{0, 1},
      overlaps_{1, 0},
      density_at_faces_(1 / (high - low)) {}

Slab::Slab(double low, double high, std::span<const double> depths, double scale)
    : low_(low), high_(high), shares_below_(kSteps + 1), overlaps_(kSteps + 1) {
  const std::vector<double> shares = SmoothedShares(low, high, depths, scale);
  std::partial_sum(shares.begin(), shares.end(), shares_below_.begin() + 1);
  shares_below_.back() = 1;
  for (int shift = 0; shift < kSteps; ++shift) {
    overlaps_[shift] =
        kSteps * std::inner_product(shares.begin() + shift, shares.end(), shares.begin(), 0.0);
  }
  density_at_faces_ = (shares.front() + shares.back()) / 2 * kSteps / thickness();
}

double Slab::DensityAt(double z) const {
  if (z < low_ || z > high_) return 0;
  const auto steps = static_cast<double>(shares_below_.size() - 1);
  const auto step = static_cast<std::size_t>(std::min((z - low_) / thickness() * steps, steps - 1));
  return (shares_below_[step + 1] - shares_below_[step]) * steps / thickness();
}

double Slab::ShareBelow(double z) const {
  const auto steps = static_cast<double>(shares_below_.size() - 1);
  const double place = std::clamp((z - low_) / thickness(), 0.0, 1.0) * steps;
  const auto step = static_cast<std::size_t>(std::min(place, steps - 1));
  return std::lerp(shares_below_[step], shares_below_[step + 1], place - static_cast<double>(step));
}

double Slab::Quantile(double share) const {
  const auto above = std::upper_bound(shares_below_.begin() + 1, shares_below_.end() - 1, share);
  const double place = static_cast<double>(above - shares_below_.begin() - 1) +
                       (share - above[-1]) / (above[0] - above[-1]);
  return low_ + thickness() * place / static_cast<double>(shares_below_.size() - 1);
}

}  // namespace unblink
