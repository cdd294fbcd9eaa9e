// Gaussian fields of unit variance with exponential covariances, constant within each cell of a
// grid. They are complex: the real and the imaginary part are two independent fields.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

#include "orientation/oriented_pattern.h"

namespace unblink {

using ComplexField = std::vector<std::complex<double>>;

ComplexField WhiteNoise(std::size_t cells, Random& random);

// exp(-angle / range). For axes it is that of the sum of a field's values at both ends, since the
// plain exponential is no covariance there.
double AngularCorrelation(double angle, double range, const OrientationSpace& space);

// Over the box around a window, by circulant embedding (Wood and Chan, 1994).
class SpaceField {
 public:
  // The cells of the torus that the box is embedded in, which is what a draw costs.
  static double Cost(const SpaceWindow& window, double range, double cells_per_range);

  SpaceField(const SpaceWindow& window, double range, double cells_per_range, Runner& runner);

  std::size_t cells() const { return inside_[0] * inside_[1] * inside_[2]; }
  double cell_volume() const { return cell_volume_; }
  ComplexField Draw(Random& random, Runner& runner) const;
  // The last cells reach beyond the box.
  OrientedPoint PlaceIn(std::size_t cell, Random& random) const;

 private:
  void Transform(ComplexField& values, Runner& runner) const;

  Eigen::Array3d corner_;
  Eigen::Array3d steps_ = Eigen::Array3d::Zero();
  double cell_volume_ = 1;
  std::array<std::size_t, 3> torus_ = {1, 1, 1};
  std::array<std::size_t, 3> inside_ = {1, 1, 1};
  std::vector<double> amplitudes_;
};

// On rings of equal latitude, of which the circle has one. Waves of different frequencies along the
// rings are independent, and each has a covariance between the rings (Jones, 1963).
class AngleField {
 public:
  static double Cost(const OrientationSpace& space, double range, double cells_per_range);
  // Beyond so many rings, the covariances take seconds to factorise.
  static bool IsFeasible(const OrientationSpace& space, double range, double cells_per_range);

  AngleField(const OrientationSpace& space, double range, double cells_per_range, Runner& runner);

  std::size_t cells() const { return rings_ * sectors_; }
  double ShareOf(std::size_t cell) const { return shares_[cell / sectors_]; }  // Of the measure.
  // Makes a field of noise that is independent between the cells.
  ComplexField Correlate(const ComplexField& noise) const;
  Orientation OrientationIn(std::size_t cell, Random& random) const;

 private:
  double HeightAt(double ring) const;
  Orientation At(double height, double sector) const;

  OrientationSpace space_;
  std::size_t rings_;
  std::size_t sectors_;
  std::vector<double> shares_;
  // For each frequency up to the highest, a Cholesky factor's lower triangle, row by row.
  std::vector<std::vector<double>> factors_;
};

}  // namespace unblink
