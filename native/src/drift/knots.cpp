#include "drift/knots.h"

#include <algorithm>
#include <cmath>

namespace unblink {
namespace {

void SortDistinct(std::vector<double>& frames) {
  std::ranges::sort(frames);
  frames.erase(std::ranges::unique(frames).begin(), frames.end());
}

}  // namespace

Knots::Knots(const Recording& recording, std::span<const Burst> bursts, int count)
    : frames_{static_cast<double>(recording.first_frame),
              static_cast<double>(recording.last_frame)} {
  // Time and bursts count alike towards the next knot.
  double next = 1;
  for (double before = 0; const Burst& burst : bursts) {
    const double progress = (before++ / static_cast<double>(bursts.size()) +
                             (burst.time - recording.first_frame) / recording.frames()) *
                            count / 2;
    if (progress < next) continue;
    frames_.push_back(std::round(burst.time));
    next = std::floor(progress) + 1;
  }
  SortDistinct(frames_);
}

Knots::Place Knots::PlaceOf(double frame) const {
  const auto left = std::upper_bound(frames_.begin() + 1, frames_.end() - 1, frame) - 1;
  return {left - frames_.begin(), std::clamp((frame - left[0]) / (left[1] - left[0]), 0.0, 1.0)};
}

double Knots::At(const Eigen::MatrixXd& path, double frame, Eigen::Index axis) const {
  const auto [left, share] = PlaceOf(frame);
  return std::lerp(path(left, axis), path(left + 1, axis), share);
}

std::vector<Point> Knots::Corrected(std::span<const Burst> bursts,
                                    const Eigen::MatrixXd& path) const {
  std::vector<Point> places;
  places.reserve(bursts.size());
  for (const Burst& burst : bursts)
    places.push_back({burst.x - At(path, burst.time, 0), burst.y - At(path, burst.time, 1)});
  return places;
}

Eigen::VectorXd Knots::Shares(std::span<const Burst> bursts) const {
  Eigen::VectorXd counts = Eigen::VectorXd::Zero(size());
  for (const Burst& burst : bursts) {
    const auto [left, share] = PlaceOf(burst.time);
    counts.segment<2>(left) += Eigen::Vector2d(1 - share, share);
  }
  return counts / counts.sum();
}

void Knots::AddJump(Frame first_after, const Point& offset, Eigen::MatrixXd& path) {
  const Knots earlier = *this;
  jumps_.push_back(first_after);
  frames_.insert(frames_.end(), {first_after - 1.0, jumps_.back()});
  SortDistinct(jumps_);
  SortDistinct(frames_);
  path = Eigen::MatrixXd::NullaryExpr(size(), 2, [&](Eigen::Index knot, Eigen::Index axis) {
           const double jump = axis == 0 ? offset.x : offset.y;
           return earlier.At(path, frames_[knot], axis) + (frames_[knot] >= first_after ? jump : 0);
         }).eval();
}

}  // namespace unblink
