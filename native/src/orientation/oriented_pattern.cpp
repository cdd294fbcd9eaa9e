#include "orientation/oriented_pattern.h"

#include <cstddef>
#include <utility>

namespace unblink {

SpaceWindow::SpaceWindow(double low, double high)
    : SpaceWindow(Region(Rectangle{low, 0, high, 1}), nullptr) {
  dimensions_ = 1;
  sides_[1] = 0;
}

SpaceWindow::SpaceWindow(const Region& region, std::shared_ptr<const Slab> slab)
    : dimensions_(slab ? 3 : 2),
      region_(std::make_shared<Region>(region)),
      covariance_(std::make_shared<SetCovariance>(*region_)),
      slab_(std::move(slab)),
      corner_(region.box().x0, region.box().y0, slab_ ? slab_->low() : 0),
      sides_(region.box().x1 - region.box().x0, region.box().y1 - region.box().y0,
             slab_ ? slab_->thickness() : 0) {
  constexpr int kProbes = 1000;
  for (int probe = 0; slab_ && probe < kProbes; ++probe) {
    const double z = corner_[2] + sides_[2] * (probe + 0.5) / kProbes;
    axial_peak_ = std::max(axial_peak_, slab_->DensityAt(z) * sides_[2]);
  }
}

void SpaceWindow::FollowDensity(std::shared_ptr<const DensitySmoother> smoother,
                                std::span<const OrientedPoint> points) {
  smoother_ = std::move(smoother);
  density_ = std::make_shared<DensityMap>(
      smoother_->Map(std::vector<Point>(points.begin(), points.end())));
}

void SpaceWindow::EstimateDensities(std::span<OrientedPoint> points) const {
  if (!smoother_ || points.empty()) return;
  const std::vector<double> densities =
      smoother_->AtPoints(std::vector<Point>(points.begin(), points.end()));
  // Inverse densities whose mean is 1 keep K near its true size.
  double mean = 0;
  for (const double density : densities) mean += 1 / density / static_cast<double>(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) points[i].density = densities[i] * mean;
}

void SpaceWindow::Tabulate(double longest, Runner& runner) {
  constexpr std::size_t kEntries = 1024;
  if (!region_->is_rectangle()) covariance_->Tabulate(longest, kEntries, runner);
}

double SpaceWindow::Ball(double radius) const {
  if (dimensions_ == 1) return 2 * radius;
  return kHalfTurn * radius * radius * (dimensions_ == 2 ? 1 : 4 * radius / 3);
}

double SpaceWindow::MeanOverlap(double distance) const {
  constexpr int kSteps = 16;
  const int azimuths = dimensions_ > 1 ? kSteps : 1;
  const int heights = dimensions_ > 2 ? kSteps : 1;
  double sum = 0;
  for (int height = 0; height < heights; ++height) {
    const double elevation = dimensions_ > 2 ? std::asin((height + 0.5) / heights) : 0;
    for (int turn = 0; turn < azimuths; ++turn) {
      const Eigen::Vector3d shift =
          distance * OrientationAt(kHalfTurn * turn / azimuths, elevation);
      sum += Overlap(shift.x(), shift.y(), shift.z());
    }
  }
  return sum / (azimuths * heights);
}

bool SpaceWindow::Keeps(const OrientedPoint& point, Random& random) const {
  if (!region_->Contains(point) || !IsKept(density_.get(), point, random)) return false;
  return !slab_ || (slab_->BorderDistance(point.z) >= 0 &&
                    axial_peak_ * Uniform(random) < slab_->DensityAt(point.z) * sides_[2]);
}

double OrientedDomain::ShareOfPairs(std::span<const OrientedPoint> points) const {
  if (shortest_lag == 0 || points.size() < 2) return 1;
  std::vector<Frame> frames;
  frames.reserve(points.size());
  for (const OrientedPoint& point : points) frames.push_back(point.frame);
  SortFrames(frames);
  double pairs = 0;
  for (std::size_t earlier = 0; const Frame frame : frames) {
    while (frames[earlier] <= frame - shortest_lag) ++earlier;
    pairs += static_cast<double>(earlier);
  }
  const auto count = static_cast<double>(points.size());
  return std::max(pairs, 1.0) / (count * (count - 1) / 2);
}

PairSample SamplePairs(std::span<const OrientedPoint> points, const OrientedDomain& domain,
                       double inner, double outer, double most, Runner& runner) {
  // The part grows from one so small that all of its pairs would not be too many.
  constexpr double kFastestGrowth = 4;
  double part = std::min(1.0, std::sqrt(most) / static_cast<double>(points.size()));
  while (true) {
    std::vector<std::uint32_t> indices;
    std::vector<OrientedPoint> chosen;
    for (std::uint32_t i = 0; i < points.size(); ++i) {
      if (static_cast<double>(Scramble(i) >> 11U) * 0x1p-53 >= part) continue;
      indices.push_back(i);
      chosen.push_back(points[i]);
    }
    PairSample sample;
    domain.ForEachPair(chosen, outer, runner, [&](std::uint32_t a, std::uint32_t b, double r) {
      if (r > inner || inner == 0) sample.pairs.push_back({indices[a], indices[b], r});
    });
    const auto found = static_cast<double>(sample.pairs.size());
    if (part == 1 || found >= most / 2) {
      sample.share =
          std::pow(static_cast<double>(chosen.size()) / static_cast<double>(points.size()), 2);
      return sample;
    }
    part = std::min(1.0, part * std::min(kFastestGrowth, std::sqrt(most / (found + 1))));
  }
}

}  // namespace unblink
