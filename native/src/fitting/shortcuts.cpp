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

// The relative step in the radius, for central differences.
constexpr double kDifferenceStep = 1e-4;

// The model's K - pi r^2 at this size, scaled so that g - 1 integrates to 1.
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
  // The bracket is sought by doubling from a fraction of `scale` to a multiple of it. Both are
  // judgements, meant to be wide enough for any shape.
  constexpr double kLowestDivisor = 64;
  constexpr double kHighestMultiple = 8;
  constexpr unsigned kBits = 26;  // Half the digits of a double.
  double low = scale / kLowestDivisor;
  if (excess_of(low) >= 0) return std::nullopt;
  while (excess_of(2 * low) < 0) {
    low *= 2;
    if (low > kHighestMultiple * scale) return std::nullopt;
  }
  return boost::math::tools::bisect(excess_of, low, 2 * low,
                                    boost::math::tools::eps_tolerance<double>(kBits))
      .first;
}

}  // namespace

// At the peak of L - r, the slope of L is 1, which gives the slope of K.
std::optional<Peak> PeakOfL(const ExcessCurve& curve) {
  const ArrayXd l = (curve.radii.square() + curve.excess / pi).max(0.0).sqrt();
  const auto place = InnerPeak(l - curve.radii);
  if (!place) return std::nullopt;
  const double r = curve.radii[*place];
  return Peak{r, 2 * pi * (l[*place] - r) / curve.excess[*place]};
}

std::optional<Peak> PeakOfNormalisedK(const ExcessCurve& curve, double points, double area,
                                      double perimeter) {
  // The edge terms in the variance of K for random points, from Lagache and others, as given in
  // equation 11 of Shivanandan, Unnikrishnan and Radenovic (2016).
  constexpr double kEdgeTerm = 0.305;
  constexpr double kEdgeTermPerPoint = 0.0132;
  const auto deviation = [&](double r) {
    const double edge = perimeter * r / area;
    return r * std::sqrt(1 + kEdgeTerm * edge +
                         pi * r * r / area * (kEdgeTermPerPoint * points * edge - 1));
  };
  const auto place = InnerPeak(curve.excess / curve.radii.unaryExpr(deviation).max(1e-9));
  if (!place) return std::nullopt;
  const double r = curve.radii[*place];
  return Peak{
      r, std::log(deviation((1 + kDifferenceStep) * r) / deviation((1 - kDifferenceStep) * r)) /
             (2 * kDifferenceStep * r)};
}

std::optional<double> SizeFromPeak(const PointModel& model, const Peak& peak) {
  const Eigen::Array2d beside((1 - kDifferenceStep) * peak.radius,
                              (1 + kDifferenceStep) * peak.radius);
  return SolveForSize(peak.radius, [&](double size) {
    const ArrayXd excess = ExcessAt(model, size, beside);
    return std::log(excess[1] / excess[0]) / (2 * kDifferenceStep * peak.radius) - peak.log_slope;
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
  // A logarithmic grid brackets the length, and Brent's method refines it. The grid is a judgement:
  // it runs from far below a localization error to beyond the curve's end, in steps of a quarter.
  constexpr Index kGridLengths = 40;
  constexpr double kShortestDivisor = 2000;
  constexpr double kLongestMultiple = 2;
  constexpr int kBits = 24;  // A minimum can be located to about half the digits of a double.
  const double longest = curve.radii.maxCoeff();
  const ArrayXd grid = ArrayXd::LinSpaced(kGridLengths, std::log(longest / kShortestDivisor),
                                          std::log(kLongestMultiple * longest));
  const auto place = InnerPeak(-grid.unaryExpr(misfit));
  if (!place) return std::nullopt;
  const double length = std::exp(
      boost::math::tools::brent_find_minima(misfit, grid[*place - 1], grid[*place + 1], kBits)
          .first);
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
