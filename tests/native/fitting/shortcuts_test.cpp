// The published biases of the peak of L(r) - r and of PC-PALM's fit, computed from our models.
#include "fitting/shortcuts.h"

#include <cmath>
#include <functional>
#include <numbers>

#include <boost/math/special_functions/gamma.hpp>
#include <gtest/gtest.h>

#include "models/kinds/determinantal.h"
#include "models/kinds/ising.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using std::numbers::pi;
using enum ClusterShape::Kind;

struct Published {
  const char* name;
  PointModel model;
  std::function<double(double)> density_at_peak;  // Table 2: kappa size^2, for a peak at p sizes.
  double lowest_peak;
  double prefactor;  // Of g - 1, for a density and a size of 1.
  double length;     // These three are Table 3: the fit's over the true.
  double amplitude;
  double molecules;
  double longest;  // Of that fit.
};

std::vector<Published> Shapes() {
  const double gamma = boost::math::tgamma(1.75);
  return {
      {"Gaussian",
       {{kGaussian, 1}},
       [](double p) {
         return std::exp(-p * p / 4) * p * p / (8 * pi * (2 * std::exp(p * p / 4) - 2 - p * p));
       },
       2.24181,
       1 / (4 * pi),
       1.54,
       1.26,
       1.48,
       10},
      {"disc",
       {{kDisc, 1}},
       [](double p) {
         const double root = std::sqrt(4 - p * p);
         return std::pow(p * (p * root - 4 * std::acos(p / 2)) / pi, 2) /
                (root * (3 * p * p - 2) * p - 8 * p * p * std::acos(p / 2) + 8 * std::asin(p / 2));
       },
       1.29564,
       2 / (pi * pi),
       0.8,
       1.81,
       1.48,
       6},
      {"Cauchy",
       {{kCauchy, 1}},
       [](double p) {
         const double power = std::pow(p * p + 4, 1.5);
         return p * p / (pi * power * (power - 4 * p * p - 8));
       },
       2.54404,
       1 / (8 * pi),
       1.7,
       1.17,
       0.85,
       200},
      {"variance-gamma",
       {{kVarianceGamma, 1}},
       [](double p) {
         return p * p / (4 * pi * (std::exp(2 * p) - std::exp(p) * (p * p + p + 1)));
       },
       1.79328,
       1 / (2 * pi),
       1,
       1,
       1,
       10},
      // The table has 1 / (2 pi amplitude) here, which is kappa times this gamma.
      {"Ising",
       {.shape = {.size = 1}, .kind = &Ising()},
       [gamma](double p) {
         return std::exp(-2 * p) * std::pow(p, 1.5) / gamma /
                (4 * pi * (boost::math::tgamma_lower(1.75, p) - std::exp(-p) * std::pow(p, 1.75)));
       },
       1.37220,
       1 / (2 * pi * gamma),
       0.5,
       2.15,
       0.59,
       4},
  };
}

ExcessCurve CurveOf(PointModel model, double density, const ArrayXd& radii) {
  model.cluster_density = density;
  return {radii, model.ExcessK(radii)};
}

TEST(Shortcuts, ThePeakOfLIsAsInTable2) {
  const ArrayXd radii = ArrayXd::LinSpaced(6001, 0, 6);
  for (const Published& shape : Shapes()) {
    SCOPED_TRACE(shape.name);
    for (const double p : {1.1 * shape.lowest_peak, 1.4 * shape.lowest_peak}) {
      const Peak peak =
          PeakOfL(CurveOf(shape.model, shape.density_at_peak(p), radii)).value_or(Peak{1, 1});
      EXPECT_NEAR(peak.radius, p, 0.002);
      EXPECT_NEAR(SizeFromPeak(shape.model, peak).value_or(0), 1, 0.002);
    }
    // The bound is where the excess of K rises as fast as r.
    EXPECT_NEAR(1 / SizeFromPeak(shape.model, {1, 1}).value_or(1), shape.lowest_peak, 2e-5);
  }
}

TEST(Shortcuts, ThePeakOfNormalisedKTendsToThatBound) {
  const ArrayXd radii = ArrayXd::LinSpaced(6001, 0, 6);
  for (const Published& shape : Shapes()) {
    SCOPED_TRACE(shape.name);
    const ExcessCurve curve = CurveOf(shape.model, 0.01, radii);
    const auto peak_in = [&](double side) {
      return PeakOfNormalisedK(curve, 5000, side * side, 4 * side).value_or(Peak{1, 1});
    };
    EXPECT_NEAR(peak_in(1e5).radius, shape.lowest_peak, 0.002);
    EXPECT_LT(peak_in(40).radius, shape.lowest_peak - 0.01);
    EXPECT_NEAR(SizeFromPeak(shape.model, peak_in(40)).value_or(0), 1, 0.002);
  }
}

// The table has as little as one digit.
TEST(Shortcuts, TheExponentialFitIsAsInTable3) {
  for (const Published& shape : Shapes()) {
    SCOPED_TRACE(shape.name);
    const ArrayXd radii = shape.longest * ArrayXd::LinSpaced(601, 0, 1).square();
    const ExponentialFit fit =
        FitExponential(CurveOf(shape.model, 1, radii)).value_or(ExponentialFit{1, 1});
    EXPECT_NEAR(fit.length / shape.length, 1, 0.02);
    EXPECT_NEAR(fit.amplitude / shape.prefactor / shape.amplitude, 1, 0.02);
    EXPECT_NEAR(fit.Mass() / shape.molecules, 1, 0.025);
  }
}

TEST(Shortcuts, TheCorrectionAllowsForTheLocalizationError) {
  const ArrayXd radii = 500 * ArrayXd::LinSpaced(31, 0, 1).square();
  for (Published shape : Shapes()) {
    SCOPED_TRACE(shape.name);
    shape.model.precision = 15;
    PointModel truth = shape.model;
    truth.shape.size = 40;
    const ExponentialFit fit =
        FitExponential(CurveOf(truth, 2e-6, radii)).value_or(ExponentialFit{1, 1});
    const SizeAndMass implied = FromExponential(shape.model, radii, fit).value_or(SizeAndMass{});
    EXPECT_NEAR(implied.size, 40, 0.01);
    EXPECT_NEAR(implied.mass * 2e-6, 1, 1e-3);
  }
}

TEST(Shortcuts, RepulsionHasNone) {
  const ExcessCurve curve = CurveOf({.shape = {.size = 50}, .kind = &Determinantal()}, 1,
                                    ArrayXd::LinSpaced(100, 0, 500));
  EXPECT_FALSE(PeakOfL(curve));
  EXPECT_FALSE(PeakOfNormalisedK(curve, 500, 1e7, 1.3e4));
  EXPECT_FALSE(FitExponential(curve));
}

}  // namespace
}  // namespace unblink
