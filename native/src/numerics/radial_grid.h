#pragma once

#include <Eigen/Core>

namespace unblink {

// Radially symmetric functions in the plane, as Fourier-Bessel series on a disc. Convolving them is
// a product of spectra, which needs no special care for kernels with a pole or a long tail.
class RadialGrid {
 public:
  // For functions that vanish beyond `extent` and have no detail finer than `detail`.
  RadialGrid(double extent, double detail);

  const Eigen::ArrayXd& frequencies() const { return frequencies_; }

  // Each column is a function: at the grid's radii, or its Fourier transform at the frequencies.
  Eigen::ArrayXXd Values(const Eigen::ArrayXXd& spectra) const;
  Eigen::ArrayXXd Convolve(const Eigen::ArrayXXd& values,
                           const Eigen::ArrayXd& kernel_spectrum) const;
  // Over the plane.
  Eigen::ArrayXd Integrals(const Eigen::ArrayXXd& values) const;

  // Of functions that are 1 within these radii and 0 beyond.
  Eigen::ArrayXXd DiscSpectra(const Eigen::ArrayXd& radii) const;

 private:
  const Eigen::MatrixXd* bessel_;  // Shared by all grids of one size.
  Eigen::ArrayXd frequencies_;
  Eigen::ArrayXd areas_;
  Eigen::ArrayXd spectral_weights_;
};

}  // namespace unblink
