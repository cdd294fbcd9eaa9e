#pragma once

#include <span>
#include <vector>

#include <Eigen/Core>

#include "drift/bursts.h"

namespace unblink {

// The frames at which a drift path is given. It runs straight from one to the next. A path is a
// matrix with a row for each knot and a column for each axis.
class Knots {
 public:
  // A frame lies this share of the way from the knot `left` to the next.
  struct Place {
    Eigen::Index left = 0;
    double share = 0;
  };

  // About `count` of them, which lie closer where there are more bursts. The recording must have
  // two frames or more.
  Knots(const Recording& recording, std::span<const Burst> bursts, int count);

  Eigen::Index size() const { return std::ssize(frames_); }
  const std::vector<double>& frames() const { return frames_; }
  // The first frame after each jump. That frame and the one before it are knots.
  const std::vector<double>& jumps() const { return jumps_; }

  // A frame beyond the knots is placed on the nearest.
  Place PlaceOf(double frame) const;
  double At(const Eigen::MatrixXd& path, double frame, Eigen::Index axis) const;
  // Where the bursts would lie with no drift.
  std::vector<Point> Corrected(std::span<const Burst> bursts, const Eigen::MatrixXd& path) const;
  // The share of the bursts that lies at each knot.
  Eigen::VectorXd Shares(std::span<const Burst> bursts) const;

  // Adds a jump by `offset` to `path`, and to the knots unless they have it.
  void AddJump(Frame first_after, const Point& offset, Eigen::MatrixXd& path);

 private:
  std::vector<double> frames_;
  std::vector<double> jumps_;
};

}  // namespace unblink
