#include "models/cluster_model.h"

#include <cmath>
#include <numbers>

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/special_functions/bessel.hpp>
#include <gtest/gtest.h>

#include "summary/summary_functions.h"

namespace unblink {
namespace {

using Eigen::Array4d;
using Eigen::ArrayXd;
using Kind = ClusterShape::Kind;

TEST(JFunction, HoldsTheCheckedValues) {
  const ClusterModel model{{Kind::kGaussian, 53.06}, 0.99e-5, 2.62, 2.11, 19.36, 0.575};
  const Array4d radii(10, 25, 50, 100);
  const ArrayXd j = JFunction(model, radii).Of(model);
  EXPECT_LT((j - Array4d(0.9086, 0.6690, 0.4910, 0.4438)).abs().maxCoeff(), 1e-4) << j;
}

// Equation (5.7) of Andersen and others (2018), integrated as it stands.
TEST(ClusterShape, ExponentialMatchesTheBesselIntegral) {
  constexpr double kEta = 50;
  constexpr double kSigma = 20;
  const auto density = [](double r) {
    const auto integrand = [r](double s) {
      return std::exp(-(r * r + s * s) / (4 * kSigma * kSigma) - s / kEta) *
             boost::math::cyl_bessel_i(0, r * s / (2 * kSigma * kSigma)) * s;
    };
    return boost::math::quadrature::gauss_kronrod<double, 31>::integrate(integrand, 0, 500) /
           (2 * kSigma * kSigma * 2 * std::numbers::pi * kEta * kEta);
  };
  for (const double r : {5.0, 60.0, 200.0}) {
    const ArrayXd within = ClusterShape{Kind::kExponential, kEta}.PairsWithin(
        Eigen::Array2d(r - 0.01, r + 0.01), kSigma);
    EXPECT_NEAR((within[1] - within[0]) / (2 * std::numbers::pi * r * 0.02) / density(r), 1, 1e-5);
  }
}

void ExpectSimulationToAgree(const ClusterModel& model) {
  const Region region(std::vector<Ring>{{{0, 0}, {60'000, 0}, {50'000, 55'000}, {0, 40'000}}});
  Random random = RandomStream({3});
  const Pattern pattern{ClusterSimulator(model, region).Draw(random)};
  EXPECT_NEAR(static_cast<double>(pattern.points.size()) / region.area() / model.Intensity(), 1,
              0.02);

  Runner runner;
  const SummarySettings settings{{200, 100}, {100, 100}};
  const ObservedRegion observed(region, 200, pattern.points.size(),
                                ObservedRegion::Effort::kManyEstimates, runner);
  Summarizer summarizer(pattern, observed, settings, runner);
  const ArrayXd radii = settings.radii.values();
  const ArrayXd k = std::numbers::pi * radii.square() + model.ExcessK(radii);
  EXPECT_LT((summarizer.Estimate(SummaryFunction::kK) / k - 1).tail(90).abs().maxCoeff(), 0.04);
  const ArrayXd j = JFunction(model, radii / 2).Of(model);
  EXPECT_LT((summarizer.Estimate(SummaryFunction::kJ) - j).abs().maxCoeff(), 0.015);
}

TEST(ClusterModel, SimulationAgreesWithTheory) {
  for (const Kind kind : {Kind::kGaussian, Kind::kExponential}) {
    ExpectSimulationToAgree({{kind, 50}, 6e-6, 3, 2.5, 15, 0.6});
    ExpectSimulationToAgree({{kind, 40}, 6e-6, 5, std::nullopt, 8, 0.7});
  }
}

}  // namespace
}  // namespace unblink
