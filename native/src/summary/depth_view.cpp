#include "summary/depth_view.h"

#include "base/random.h"

namespace unblink {

double DepthView::BorderDistance(double z) const {
  if (has_balls_) return slab_->BorderDistance(z);
  // Judgements. Farther from a face, a point has lost few of its cluster, and most points remain.
  const double margin = std::min(half_height_ / 3, slab_->thickness() / 4);
  return slab_->BorderDistance(z) < margin ? -1 : kFar;
}

double DepthView::ProbeDepth(std::size_t probe, const Pattern& pattern) const {
  if (!has_balls_ && !pattern.depths.empty())
    return pattern.depths[Scramble(probe) % pattern.depths.size()];
  // Multiples of the golden ratio spread evenly over any run of neighbouring probes.
  return slab_->Quantile(std::fmod((static_cast<double>(probe) + 0.5) * std::numbers::phi, 1));
}

Slab DepthView::ProfileOf(const Pattern& pattern) const {
  constexpr double kSmoothedShare = 0.004;  // Of the thickness: next to nothing.
  return {slab_->low(), slab_->high(), pattern.depths, kSmoothedShare * slab_->thickness()};
}

double DepthView::ShareSeen(const Pattern& pattern) const {
  constexpr int kSteps = 128;
  if (has_balls_ || pattern.depths.empty()) return 1;
  const Slab profile = ProfileOf(pattern);
  const double step = std::min(half_height_, slab_->thickness()) / kSteps;
  double share = 0;
  for (int i = 0; i < kSteps; ++i)
    share += profile.Overlap((i + 0.5) * step) * PairWeight((i + 0.5) * step);
  return 2 * share * step / slab_->thickness();
}

}  // namespace unblink
