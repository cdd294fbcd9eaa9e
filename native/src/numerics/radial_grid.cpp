#include "numerics/radial_grid.h"

#include <map>
#include <mutex>
#include <numbers>

#include <boost/math/special_functions/bessel.hpp>

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::ArrayXXd;

struct Basis {
  ArrayXd zeros;  // Of J0.
  double next_zero = 0;
  Eigen::MatrixXd bessel;
};

const Basis& BasisOfSize(int size) {
  static std::mutex mutex;
  static std::map<int, Basis> bases;
  const std::scoped_lock lock(mutex);
  if (const auto known = bases.find(size); known != bases.end()) return known->second;
  Basis basis{ArrayXd(size), boost::math::cyl_bessel_j_zero(0.0, size + 1)};
  for (int i = 0; i < size; ++i) basis.zeros[i] = boost::math::cyl_bessel_j_zero(0.0, i + 1);
  basis.bessel = (basis.zeros.matrix() * basis.zeros.matrix().transpose() / basis.next_zero)
                     .unaryExpr([](double x) { return boost::math::cyl_bessel_j(0, x); });
  return bases[size] = std::move(basis);
}

}  // namespace

RadialGrid::RadialGrid(double extent, double detail) {
  int size = 64;
  while (size < 512 && size < 2 * extent / detail) size *= 2;
  const Basis& basis = BasisOfSize(size);
  bessel_ = &basis.bessel;
  frequencies_ = basis.zeros / extent;
  const ArrayXd norms =
      basis.zeros.unaryExpr([](double zero) { return boost::math::cyl_bessel_j(1, zero); })
          .square();
  areas_ = 4 * std::numbers::pi * std::pow(extent / basis.next_zero, 2) / norms;
  spectral_weights_ = 1 / (std::numbers::pi * extent * extent * norms);
}

// The product is taken column by column, whose order of sums does not depend on the processor.
ArrayXXd RadialGrid::Values(const ArrayXXd& spectra) const {
  ArrayXXd values = spectra.colwise() * spectral_weights_;
  for (auto column : values.colwise()) column = (*bessel_ * column.matrix()).eval();
  return values;
}

ArrayXXd RadialGrid::Convolve(const ArrayXXd& values, const ArrayXd& kernel_spectrum) const {
  // The transform is its own inverse, but for the weights.
  const ArrayXXd spectra = Values(values.colwise() * (areas_ / spectral_weights_));
  return Values(spectra.colwise() * kernel_spectrum);
}

ArrayXd RadialGrid::Integrals(const ArrayXXd& values) const {
  return (values.colwise() * areas_).colwise().sum().transpose();
}

ArrayXXd RadialGrid::DiscSpectra(const ArrayXd& radii) const {
  return ArrayXXd::NullaryExpr(
      frequencies_.size(), radii.size(), [&](Eigen::Index q, Eigen::Index r) {
        return 2 * std::numbers::pi * radii[r] *
               boost::math::cyl_bessel_j(1, frequencies_[q] * radii[r]) / frequencies_[q];
      });
}

}  // namespace unblink
