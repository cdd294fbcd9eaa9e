#include "orientation/gaussian_fields.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/draws.h"

namespace unblink {
namespace {

using Complex = std::complex<double>;
using std::size_t;

// The torus is longer than the box by so many ranges, which leaves opposite faces a correlation of
// under 2%.
constexpr double kRangesOfPadding = 4;

double PowerOfTwoFrom(double least) {
  return std::exp2(std::ceil(std::log2(std::max(least, 1.0))));
}

// The discrete Fourier transform, for a length that is a power of two.
class Fourier {
 public:
  explicit Fourier(size_t length) : length_(length) {
    for (size_t k = 0; k < length / 2; ++k) {
      roots_.push_back(
          std::polar(1.0, -2 * kHalfTurn * static_cast<double>(k) / static_cast<double>(length)));
    }
  }

  void Apply(Complex* values) const {
    for (size_t i = 1, reversed = 0; i < length_; ++i) {
      size_t bit = length_ / 2;
      for (; (reversed & bit) != 0; bit /= 2) reversed ^= bit;
      reversed ^= bit;
      if (i < reversed) std::swap(values[i], values[reversed]);
    }
    for (size_t half = 1, stride = length_ / 2; half < length_; half *= 2, stride /= 2) {
      for (size_t start = 0; start < length_; start += 2 * half) {
        for (size_t k = 0; k < half; ++k) {
          const Complex odd = values[start + half + k] * roots_[k * stride];
          values[start + half + k] = values[start + k] - odd;
          values[start + k] += odd;
        }
      }
    }
  }

 private:
  size_t length_;
  ComplexField roots_;
};

double TorusCells(double side, double range, double cells_per_range) {
  return PowerOfTwoFrom((side + kRangesOfPadding * range) * cells_per_range / range);
}

double RingsFor(const OrientationSpace& space, double range, double cells_per_range) {
  constexpr double kFewest = 4;
  if (!space.on_sphere) return 1;
  return std::max(std::ceil(space.LargestAngle() * cells_per_range / range), kFewest);
}

double AzimuthSpan(const OrientationSpace& space) {
  return space.on_sphere ? 2 * kHalfTurn : space.Measure();
}

double SectorsFor(const OrientationSpace& space, double range, double cells_per_range) {
  constexpr double kFewest = 16;
  return PowerOfTwoFrom(std::max(AzimuthSpan(space) * cells_per_range / range, kFewest));
}

size_t RowStart(size_t row) { return row * (row + 1) / 2; }

// In place, on a lower triangle. A row that depends on the earlier ones gets no noise of its own.
void Factorise(std::vector<double>& matrix, size_t rows) {
  constexpr double kLeastVariance = 1e-14;
  for (size_t i = 0; i < rows; ++i) {
    double* const row = &matrix[RowStart(i)];
    for (size_t j = 0; j <= i; ++j) {
      const double* const earlier = &matrix[RowStart(j)];
      const double rest = row[j] - std::inner_product(row, row + j, earlier, 0.0);
      if (j == i) {
        row[j] = rest > kLeastVariance ? std::sqrt(rest) : 0;
      } else {
        row[j] = earlier[j] > 0 ? rest / earlier[j] : 0;
      }
    }
  }
}

}  // namespace

ComplexField WhiteNoise(size_t cells, Random& random) {
  ComplexField noise(cells);
  for (Complex& value : noise) {
    value.real(DrawNormal(random));
    value.imag(DrawNormal(random));
  }
  return noise;
}

double AngularCorrelation(double angle, double range, const OrientationSpace& space) {
  const double near = std::exp(-angle / range);
  if (!space.of_axes) return near;
  return (near + std::exp((angle - kHalfTurn) / range)) / (1 + std::exp(-kHalfTurn / range));
}

double SpaceField::Cost(const SpaceWindow& window, double range, double cells_per_range) {
  double cells = 1;
  for (int axis = 0; axis < window.dimensions(); ++axis)
    cells *= TorusCells(window.sides()[axis], range, cells_per_range);
  return cells;
}

SpaceField::SpaceField(const SpaceWindow& window, double range, double cells_per_range,
                       Runner& runner)
    : corner_(window.corner()) {
  for (int axis = 0; axis < window.dimensions(); ++axis) {
    const double side = window.sides()[axis];
    const double cells = TorusCells(side, range, cells_per_range);
    steps_[axis] = (side + kRangesOfPadding * range) / cells;
    torus_[axis] = static_cast<size_t>(cells);
    inside_[axis] = static_cast<size_t>(std::ceil(side / steps_[axis]));
    cell_volume_ *= steps_[axis];
  }
  ComplexField covariance(torus_[0] * torus_[1] * torus_[2]);
  for (size_t cell = 0; cell < covariance.size(); ++cell) {
    double squared = 0;
    size_t rest = cell;
    for (int axis = 0; axis < 3; rest /= torus_[axis++]) {
      const size_t place = rest % torus_[axis];
      squared +=
          std::pow(steps_[axis] * static_cast<double>(std::min(place, torus_[axis] - place)), 2);
    }
    covariance[cell] = std::exp(-std::sqrt(squared) / range);
  }
  Transform(covariance, runner);
  amplitudes_.reserve(covariance.size());
  for (const Complex& power : covariance) {
    amplitudes_.push_back(
        std::sqrt(std::max(power.real(), 0.0) / static_cast<double>(covariance.size())));
  }
}

void SpaceField::Transform(ComplexField& values, Runner& runner) const {
  size_t stride = 1;
  for (const size_t length : torus_) {
    if (length == 1) continue;
    const Fourier fourier(length);
    ComplexField line(length);
    for (size_t index = 0; index < values.size() / length; ++index) {
      if (index % 256 == 0) runner.CheckCancel();
      const size_t start = index / stride * stride * length + index % stride;
      for (size_t i = 0; i < length; ++i) line[i] = values[start + i * stride];
      fourier.Apply(line.data());
      for (size_t i = 0; i < length; ++i) values[start + i * stride] = line[i];
    }
    stride *= length;
  }
}

ComplexField SpaceField::Draw(Random& random, Runner& runner) const {
  ComplexField all = WhiteNoise(amplitudes_.size(), random);
  for (size_t i = 0; i < all.size(); ++i) all[i] *= amplitudes_[i];
  Transform(all, runner);
  ComplexField field;
  field.reserve(cells());
  for (size_t z = 0; z < inside_[2]; ++z) {
    for (size_t y = 0; y < inside_[1]; ++y) {
      const Complex* const line = &all[(z * torus_[1] + y) * torus_[0]];
      field.insert(field.end(), line, line + inside_[0]);
    }
  }
  return field;
}

OrientedPoint SpaceField::PlaceIn(size_t cell, Random& random) const {
  Eigen::Array3d place = corner_;
  for (int axis = 0; axis < 3; cell /= inside_[axis++])
    place[axis] += steps_[axis] * (static_cast<double>(cell % inside_[axis]) + Uniform(random));
  return {{place[0], place[1]}, place[2]};
}

double AngleField::Cost(const OrientationSpace& space, double range, double cells_per_range) {
  return RingsFor(space, range, cells_per_range) * SectorsFor(space, range, cells_per_range);
}

bool AngleField::IsFeasible(const OrientationSpace& space, double range, double cells_per_range) {
  constexpr double kMostRings = 128;
  return RingsFor(space, range, cells_per_range) <= kMostRings;
}

AngleField::AngleField(const OrientationSpace& space, double range, double cells_per_range,
                       Runner& runner)
    : space_(space),
      rings_(static_cast<size_t>(RingsFor(space, range, cells_per_range))),
      sectors_(static_cast<size_t>(SectorsFor(space, range, cells_per_range))),
      factors_(sectors_ / 2 + 1, std::vector<double>(RowStart(rings_))) {
  const auto sectors = static_cast<double>(sectors_);
  std::vector<Orientation> centres;
  for (size_t ring = 0; ring < rings_; ++ring) {
    const auto top = static_cast<double>(ring);
    const double area = 2 * kHalfTurn * (HeightAt(top) - HeightAt(top + 1));
    shares_.push_back((space.on_sphere ? area / space.Measure() : 1) / sectors);
    for (size_t sector = 0; sector < sectors_; ++sector)
      centres.push_back(At(HeightAt(top + 0.5), static_cast<double>(sector)));
  }
  const Fourier fourier(sectors_);
  ComplexField line(sectors_);
  for (size_t i = 0; i < rings_; ++i) {
    runner.CheckCancel();
    for (size_t j = 0; j <= i; ++j) {
      for (size_t sector = 0; sector <= sectors_ / 2; ++sector) {
        const double cosine = space.Cosine(centres[i * sectors_], centres[j * sectors_ + sector]);
        line[sector] = AngularCorrelation(std::acos(std::clamp(cosine, -1.0, 1.0)), range, space);
        if (sector > 0) line[sectors_ - sector] = line[sector];
      }
      fourier.Apply(line.data());
      for (size_t wave = 0; wave < factors_.size(); ++wave)
        factors_[wave][RowStart(i) + j] = line[wave].real() / sectors;
    }
  }
  for (std::vector<double>& factor : factors_) Factorise(factor, rings_);
}

double AngleField::HeightAt(double ring) const {
  if (!space_.on_sphere) return 0;
  return std::cos(space_.LargestAngle() * ring / static_cast<double>(rings_));
}

Orientation AngleField::At(double height, double sector) const {
  return OrientationAt(AzimuthSpan(space_) * sector / static_cast<double>(sectors_),
                       std::asin(std::clamp(height, -1.0, 1.0)));
}

ComplexField AngleField::Correlate(const ComplexField& noise) const {
  ComplexField field(cells());
  for (size_t wave = 0; wave < sectors_; ++wave) {
    const std::vector<double>& factor = factors_[std::min(wave, sectors_ - wave)];
    for (size_t ring = 0; ring < rings_; ++ring) {
      const double* const row = &factor[RowStart(ring)];
      field[ring * sectors_ + wave] =
          std::inner_product(row, row + ring + 1, &noise[wave * rings_], Complex());
    }
  }
  const Fourier fourier(sectors_);
  for (size_t ring = 0; ring < rings_; ++ring) fourier.Apply(&field[ring * sectors_]);
  return field;
}

Orientation AngleField::OrientationIn(size_t cell, Random& random) const {
  const size_t ring = cell / sectors_;
  const auto top = static_cast<double>(ring);
  const double height = std::lerp(HeightAt(top), HeightAt(top + 1), Uniform(random));
  return At(height, static_cast<double>(cell % sectors_) + Uniform(random));
}

}  // namespace unblink
