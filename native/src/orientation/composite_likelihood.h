#pragma once

#include <functional>

#include "numerics/least_squares.h"
#include "orientation/oriented_models.h"
#include "orientation/space_sphere_k.h"

namespace unblink {

template <class Model>
struct CompositeFit {
  Model model;
  bool converged = false;
};

// The second-order composite likelihood of Guan (2006). Over the m pairs on a grid, it is the sum
// of log g, less m times the log of the integral of g over all such pairs in the window. The pairs
// are counted in the grid's steps, over each of which g is integrated.
class CompositeLikelihood {
 public:
  // The domain must outlive this.
  CompositeLikelihood(const OrientedDomain& domain, const SpaceSphereGrid& grid);

  // `pairs` is as in SpaceSphereEstimate.
  CompositeFit<LogGaussianModel> FitLogGaussian(const Eigen::ArrayXXd& pairs,
                                                bool is_separable) const;
  // For a pattern of `count` points. The weights are taken to be equal.
  CompositeFit<ShotNoiseModel> FitShotNoise(const Eigen::ArrayXXd& pairs, double count) const;

  // For a pair correlation at distances() and angles(): its integral over the pairs of the window
  // in each step, relative to the window's volume and the measure of the orientations.
  Eigen::ArrayXXd Integrate(const Eigen::ArrayXXd& g) const;
  const Eigen::ArrayXd& distances() const { return distances_; }
  const Eigen::ArrayXd& angles() const { return angles_; }

 private:
  using PairCorrelation = std::function<Eigen::ArrayXXd(const Eigen::VectorXd&)>;

  // The best of the searches from each start.
  Minimum Maximise(const Eigen::ArrayXXd& pairs, const PairCorrelation& g,
                   const std::vector<Eigen::VectorXd>& starts, const Bounds& bounds) const;

  const OrientedDomain* domain_;
  double longest_;
  double widest_;
  Eigen::ArrayXd distances_;
  Eigen::ArrayXd angles_;
  Eigen::ArrayXd distance_weights_;
  Eigen::ArrayXd angle_weights_;
};

}  // namespace unblink
