#include "fitting/shortcuts.h"

#include <cmath>
#include <numbers>

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/roots.hpp>

#include "fitting/pair_annuli.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using std::numbers::pi;

// With a mass of 1.
ArrayXd ExcessAt(PointModel model, double size, const ArrayXd& radii) {
  model.shape.size = size;
  model.cluster_density = 1;
  return model.kind->excess_k(model, radii);
}

std::optional<Index> InnerPeak(const ArrayXd& values) {
  Index place = 0;
  if (values.maxCoeff(&place) <= 0 || place == 0 || place + 1 == values.size()) return std::nullopt;
  return place;
}

// The size near `scale` at which `excess_of(size)` passes 0 on its way up.
template <class Function>
std::optional<double> SolveForSize(double scale, const Function& excess_of) {
  double low = scale / 64;
  if (excess_of(low) >= 0) return std::nullopt;
  while (excess_of(2 * low) < 0) {
    low *= 2;
    if (low > 8 * scale) return std::nullopt;
  }
  return boost::math::tools::bisect(excess_of, low, 2 * low,
                                    boost::math::tools::eps_tolerance<double>(26))
      .first;
}

}  // namespace

// L rises as fast as r there, which gives the slope of K.
std::optional<Peak> PeakOfL(const ExcessCurve& curve) {
  const ArrayXd l = (curve.radii.square() + curve.excess / pi).max(0.0).sqrt();
  const auto place = InnerPeak(l - curve.radii);
  if (!place) return std::nullopt;
  const double r = curve.radii[*place];
  return Peak{r, 2 * pi * (l[*place] - r) / curve.excess[*place]};
}

std::optional<Peak> PeakOfNormalisedK(const ExcessCurve& curve, double points, double area,
                                      double perimeter) {
  const auto deviation = [&](double r) {
    const double edge = perimeter * r / area;
    return r * std::sqrt(1 + 0.305 * edge + pi * r * r / area * (0.0132 * points * edge - 1));
  };
  const auto place = InnerPeak(curve.excess / curve.radii.unaryExpr(deviation).max(1e-9));
  if (!place) return std::nullopt;
  const double r = curve.radii[*place];
  return Peak{r, std::log(deviation(1.0001 * r) / deviation(0.9999 * r)) / (0.0002 * r)};
}

std::optional<double> SizeFromPeak(const PointModel& model, const Peak& peak) {
  const Eigen::Array2d beside(0.9999 * peak.radius, 1.0001 * peak.radius);
  return SolveForSize(peak.radius, [&](double size) {
    const ArrayXd excess = ExcessAt(model, size, beside);
    return std::log(excess[1] / excess[0]) / (0.0002 * peak.radius) - peak.log_slope;
  });
}

double ExponentialFit::Mass() const { return 2 * pi * amplitude * length * length; }

// Each annulus counts by its width. For a given length, the best amplitude is a projection.
std::optional<ExponentialFit> FitExponential(const ExcessCurve& curve) {
  const ArrayXd weights =
      PairAnnuli::Steps(curve.radii).sqrt() / (pi * PairAnnuli::Steps(curve.radii.square()));
  const Eigen::VectorXd measured = weights * PairAnnuli::Steps(curve.excess);
  const auto shape_of = [&](double length) -> Eigen::VectorXd {
    const ArrayXd scaled = curve.radii / length;
    return -2 * pi * length * length * weights * PairAnnuli::Steps((1 + scaled) * (-scaled).exp());
  };
  const auto misfit = [&](double log_length) {
    return -shape_of(std::exp(log_length)).normalized().dot(measured);
  };
  const double longest = curve.radii.maxCoeff();
  const ArrayXd grid = ArrayXd::LinSpaced(40, std::log(longest / 2000), std::log(2 * longest));
  const auto place = InnerPeak(-grid.unaryExpr(misfit));
  if (!place) return std::nullopt;
  const double length = std::exp(
      boost::math::tools::brent_find_minima(misfit, grid[*place - 1], grid[*place + 1], 24).first);
  const Eigen::VectorXd shape = shape_of(length);
  return ExponentialFit{shape.dot(measured) / shape.squaredNorm(), length};
}

std::optional<SizeAndMass> FromExponential(const PointModel& model, const ArrayXd& radii,
                                           const ExponentialFit& fit) {
  const auto fit_at = [&](double size) {
    return FitExponential({radii, ExcessAt(model, size, radii)});
  };
  // A size off the fit's range is too small if it is below the length, and else too large.
  const auto size = SolveForSize(fit.length, [&](double trial) {
    const auto expected = fit_at(trial);
    return (expected ? expected->length : trial) - fit.length;
  });
  const auto expected = size ? fit_at(*size) : std::nullopt;
  if (!size || !expected) return std::nullopt;
  return SizeAndMass{*size, fit.Mass() / expected->Mass()};
}

}  // namespace unblink
