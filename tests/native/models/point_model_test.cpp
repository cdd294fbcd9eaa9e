#include "models/point_model.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <gtest/gtest.h>

#include "models/kinds/core_and_halo.h"
#include "models/kinds/determinantal.h"
#include "models/kinds/ising.h"
#include "models/kinds/nested.h"
#include "models/kinds/power_law.h"
#include "models/kinds/two_populations.h"
#include "summary/summary_functions.h"
#include "support/seeded.h"

namespace unblink {

// GoogleTest puts this into the tests' names.
// NOLINTNEXTLINE(misc-use-internal-linkage): it is found by argument-dependent lookup.
void PrintTo(const ClusterShape& shape, std::ostream* stream) {
  *stream << "kind_" << static_cast<int>(shape.kind) << "_size_" << shape.size;
}

namespace {

using Eigen::Array4d;
using Eigen::ArrayXd;
using Kind = ClusterShape::Kind;

TEST(NeighbourCurves, JHoldsTheCheckedValues) {
  const PointModel model{{Kind::kGaussian, 53.06}, 0.99e-5, 2.62, 2.11, 19.36, 0.575};
  const Array4d radii(10, 25, 50, 100);
  const ArrayXd j = NeighbourCurves(model, radii).J(model);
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
    const ArrayXd within = ClusterShape{Kind::kVarianceGamma, kEta}.PairsWithin(
        Eigen::Array2d(r - 0.01, r + 0.01), kSigma);
    EXPECT_NEAR((within[1] - within[0]) / (2 * std::numbers::pi * r * 0.02) / density(r), 1, 1e-5);
  }
}

// K, and unless there are pairs only also J, G and A, each with the model's background. A `scale`
// below 1 takes a smaller field, and allows for its larger errors.
void ExpectSimulationToAgree(const PointModel& model, double scale = 1) {
  const Region region(std::vector<Ring>{
      {{0, 0}, {60'000 * scale, 0}, {50'000 * scale, 55'000 * scale}, {0, 40'000 * scale}}});
  Random random = Seeded({3});
  Runner runner;
  const Pattern pattern{PointSimulator(model, region).Draw(random, runner)};
  EXPECT_NEAR(static_cast<double>(pattern.points.size()) / region.area() / model.Intensity(), 1,
              0.025 / scale);

  const SummarySettings settings{{200, 100}, {100, 100}};
  const ObservedRegion observed(region, 200, pattern.points.size(),
                                ObservedRegion::Effort::kManyEstimates, runner);
  Summarizer summarizer(pattern, observed, settings, runner);
  const ArrayXd radii = settings.radii.values();
  const ArrayXd k = std::numbers::pi * radii.square() + model.ExcessK(radii);
  EXPECT_LT((summarizer.Estimate(SummaryFunction::kK) / k - 1).tail(85).abs().maxCoeff(),
            0.04 / scale);
  if (model.traits().is_pairs_only) return;

  const auto some = Eigen::seq(10, 100, 15);
  const NeighbourCurves theory(model, settings.nearest_radii.values()(some));
  const auto gap = [&](SummaryFunction function, const ArrayXd& expected) {
    return ((summarizer.Estimate(function)(some) - expected) / expected.max(1.0)).abs().maxCoeff();
  };
  EXPECT_LT(gap(SummaryFunction::kJ, theory.J(model)), 0.015 / scale);
  EXPECT_LT(gap(SummaryFunction::kG, theory.G(model)), 0.01 / scale);
  EXPECT_LT(gap(SummaryFunction::kA, theory.A(model, settings.discount)), 0.01 / scale);
}

class EveryShape : public testing::TestWithParam<ClusterShape> {};

// The pairs are summed over Gaussians or counts, and the spectrum is in closed form.
TEST_P(EveryShape, PairsAgreeWithTheSpectrum) {
  const ClusterShape& shape = GetParam();
  const Array4d radii(5, 40, 130, 400);
  for (const double precision : {3.0, 5.1, 20.0, 150.0}) {
    const ArrayXd frequencies = ArrayXd::LinSpaced(8000, 0.5, 7999.5) * (4 / precision / 8000);
    const ArrayXd spectrum =
        shape.Spectrum(frequencies).square() * (-(frequencies * precision).square()).exp();
    const ArrayXd within = shape.PairsWithin(radii, precision);
    for (Eigen::Index i = 0; i < radii.size(); ++i) {
      const ArrayXd bessel = (frequencies * radii[i]).unaryExpr([](double x) {
        return boost::math::cyl_bessel_j(1, x);
      });
      const double expected = radii[i] * (bessel * spectrum).sum() * 2 * frequencies[0];
      EXPECT_NEAR(within[i], expected, 5e-4) << "precision " << precision << ", r " << radii[i];
    }
  }
}

TEST_P(EveryShape, TheDiameterHoldsNineteenMoleculesInTwenty) {
  const double radius = GetParam().Diameter() / 2;
  Random random = Seeded({7});
  double inside = 0;
  for (int i = 0; i < 100'000; ++i)
    inside += SquaredDistance(GetParam().DrawAround({}, random), {}) < radius * radius ? 1 : 0;
  EXPECT_NEAR(inside / 100'000, 0.95, 0.003);
}

TEST_P(EveryShape, SimulationAgreesWithTheory) {
  ExpectSimulationToAgree({GetParam(), 6e-6, 3, 2.5, 15, 0.6});
  ExpectSimulationToAgree({GetParam(), 6e-6, 5, std::nullopt, 8, 0.7});
  ExpectSimulationToAgree({GetParam(), 6e-6, 5, std::nullopt, 0, 0.7});
}

INSTANTIATE_TEST_SUITE_P(Shapes, EveryShape,
                         testing::Values(ClusterShape{Kind::kGaussian, 50},
                                         ClusterShape{Kind::kDisc, 100},
                                         ClusterShape{Kind::kCauchy, 30},
                                         ClusterShape{Kind::kVarianceGamma, 40},
                                         ClusterShape{Kind::kVarianceGamma, 45, -0.49},
                                         ClusterShape{Kind::kVarianceGamma, 4, 100}));

// The points get their errors here, one by one, and the model knows only the levels.
TEST(PointModel, FollowsTheErrorsThatItsPointsHave) {
  const Region region(Rectangle{0, 0, 60'000, 60'000});
  PointModel model{{.size = 12}, 4e-6, 8, std::nullopt, 0, 1};
  Random random = Seeded({4});
  Runner runner;
  Pattern pattern{PointSimulator(model, region).Draw(random, runner)};
  double squares = 0;
  for (Point& point : pattern.points) {
    const double typical = Uniform(random) < 0.7 ? 4 : 45;
    const double error = pattern.errors.emplace_back(typical * (0.7 + 0.6 * Uniform(random)));
    point = ClusterShape{.size = error}.DrawAround(point, random);
    point = {std::clamp(point.x, 0.0, 60'000.0), std::clamp(point.y, 0.0, 60'000.0)};
    squares += error * error;
  }
  model.precision = std::sqrt(squares / static_cast<double>(pattern.points.size()));
  const ErrorLevels levels = ErrorLevels::Of(pattern.errors);
  const SummarySettings settings{{150, 6}, {60, 6}};
  const ObservedRegion observed(region, 150, pattern.points.size(),
                                ObservedRegion::Effort::kManyEstimates, runner);
  Summarizer summarizer(pattern, observed, settings, runner);
  const ArrayXd radii = settings.radii.values();
  const ArrayXd excess =
      summarizer.Estimate(SummaryFunction::kK) - std::numbers::pi * radii.square();
  const ArrayXd near = settings.nearest_radii.values();
  const auto misfits = [&] {
    const ArrayXd j = NeighbourCurves(model, near).J(model);
    return Eigen::Array2d((excess / model.ExcessK(radii) - 1).tail(6).abs().maxCoeff(),
                          (summarizer.Estimate(SummaryFunction::kJ) - j).abs().maxCoeff());
  };
  EXPECT_TRUE((misfits() > 0.15).all()) << misfits();
  model.error_levels = &levels;
  EXPECT_TRUE((misfits() < 0.025).all()) << misfits();
}

TEST(PointModel, CountsThatAreNotPoissonAgreeWithTheirSimulation) {
  for (const double variation : {0.0, 0.3, 1.0}) {
    PointModel model{{.size = 40}, 6e-6, 4, std::nullopt, 8, 0.7};
    model.count_variation = variation;
    ExpectSimulationToAgree(model);
  }
  PointModel heavy{{Kind::kCauchy, 30}, 6e-6, 3, 2.5, 15, 0.6};
  heavy.count_variation = 0;
  heavy.appearance_variation = 0.8;
  ExpectSimulationToAgree(heavy);
}

TEST(PointModel, PiecesAgreeWithTheirSimulation) {
  PointModel model{{.size = 50}, 6e-6, 4, std::nullopt, 8, 0.5};
  model.piece_share = 0.15;
  ExpectSimulationToAgree(model);
}

TEST(TwoPopulations, SimulationAgreesWithTheory) {
  ExpectSimulationToAgree(
      {{.size = 20}, 6e-6, 3, std::nullopt, 8, 0.7, &TwoPopulations(), {90, 9, 0.4}});
  ExpectSimulationToAgree({{.size = 25}, 6e-6, 2, 2, 12, 0.8, &TwoPopulations(), {80, 6, 0.3}});
}

TEST(PointModel, JOnUnevenGroundAgreesWithItsSimulation) {
  const Region region(Rectangle{0, 0, 50'000, 50'000});
  Runner runner;
  const RegionGrid grid(region, 1000, runner);
  const DensityMap ground(
      grid, ArrayXd::LinSpaced(grid.areas().rows(), 0.1, 1.9).replicate(1, grid.areas().cols()),
      1000);
  PointModel model{{.size = 40}, 6e-6, 5, std::nullopt, 8, 0.6};
  model.ground = &ground;
  Random random = Seeded({5});
  const Pattern pattern{PointSimulator(model, region).Draw(random, runner)};
  EXPECT_NEAR(static_cast<double>(pattern.points.size()) / region.area() / model.Intensity(), 1,
              0.025);
  const SummarySettings settings{{120, 4}, {120, 4}};
  const ObservedRegion observed(region, 120, pattern.points.size(),
                                ObservedRegion::Effort::kManyEstimates, runner);
  const ArrayXd found =
      Summarizer(pattern, observed, settings, runner).Estimate(SummaryFunction::kJ).tail(4);
  const NeighbourCurves theory(model, settings.radii.values().tail(4));
  EXPECT_LT((found - theory.J(model)).abs().maxCoeff(), 0.015);
  model.ground = nullptr;
  EXPECT_GT((found - theory.J(model)).abs().maxCoeff(), 0.08);
}

TEST(CoreAndHalo, SimulationAgreesWithTheory) {
  ExpectSimulationToAgree({{.size = 25}, 6e-6, 5, std::nullopt, 8, 0.7, &CoreAndHalo(), {90, 0.6}});
  ExpectSimulationToAgree({{.size = 25}, 6e-6, 3, 2.5, 15, 0.6, &CoreAndHalo(), {90, 0.3}});
}

TEST(Nested, SimulationAgreesWithTheory) {
  ExpectSimulationToAgree({{.size = 25}, 8e-6, 4, std::nullopt, 8, 0.7, &Nested(), {90, 2}});
  ExpectSimulationToAgree({{.size = 30}, 8e-6, 2, 2, 15, 0.6, &Nested(), {100, 1.5}});
}

TEST(Determinantal, SimulationAgreesWithTheory) {
  ExpectSimulationToAgree({{.size = 100}, 3e-5, 1, std::nullopt, 0, 0.75, &Determinantal()}, 0.4);
  ExpectSimulationToAgree({{.size = 100}, 3e-5, 1, 2, 15, 0.8, &Determinantal()}, 0.3);
}

// In one tile the draw is exact. Poisson counts would have a variance of 1, relative to the mean.
TEST(Determinantal, CountsVaryAsLittleAsThePairsSay) {
  const PointModel model{{.size = 100}, 3e-5, 1, std::nullopt, 0, 1, &Determinantal()};
  const Region region(Rectangle{0, 0, 500, 500});
  const PointSimulator simulator(model, region);
  Random random = Seeded({6});
  Runner runner;
  const ArrayXd counts = ArrayXd::NullaryExpr(
      4000, [&] { return static_cast<double>(simulator.Draw(random, runner).size()); });
  // The integral of exp(-2 (x - y)^2 / 100^2) over two points of a side.
  const double along = 500 * 100 * std::sqrt(std::numbers::pi / 2) - 100.0 * 100 / 2;
  EXPECT_NEAR(counts.mean(), 7.5, 0.1);
  EXPECT_NEAR((counts - 7.5).square().mean(), 7.5 - std::pow(3e-5 * along, 2), 0.3);
}

// The first term of the Fredholm series, for a disc so small that the next is a millionth.
TEST(Determinantal, ASmallDiscHoldsAPointAsOftenAsItsPairsSay) {
  const PointModel model{{.size = 100}, 3e-5, 1, std::nullopt, 0, 0.75, &Determinantal()};
  const ArrayXd radius = ArrayXd::Constant(1, 4);
  const double neighbours = model.Intensity() * (std::numbers::pi * 16 + model.ExcessK(radius)[0]);
  EXPECT_NEAR(NeighbourCurves(model, radius).G(model)[0] / neighbours, 1, 2e-3);
}

TEST(PairForms, EqualTheirClosedForms) {
  const Array4d radii(2, 30, 150, 900);
  const ArrayXd ising = PointModel{{.size = 80}, 1, 1, std::nullopt, 0, 1, &Ising()}.ExcessK(radii);
  for (Eigen::Index i = 0; i < radii.size(); ++i)
    EXPECT_NEAR(ising[i] / boost::math::gamma_p(1.75, radii[i] / 80), 1, 1e-3);
  for (const double exponent : {0.05, 0.7, 1.9}) {
    const PointModel model{{.size = 60}, 1, 1, std::nullopt, 0, 1, &PowerLaw(), {exponent}};
    const ArrayXd exact =
        2 * std::numbers::pi / (2 - exponent) * (60 / radii).pow(exponent) * radii.square();
    EXPECT_LT((model.ExcessK(radii) / exact - 1).abs().maxCoeff(), 1e-3) << exponent;
  }
}

TEST(PairForms, SimulationAgreesWithTheory) {
  ExpectSimulationToAgree({{.size = 50}, 6e-6, 5, std::nullopt, 8, 0.7, &Ising()});
  ExpectSimulationToAgree({{.size = 50}, 2e-5, 1, 2, 10, 0.8, &PowerLaw(), {1.2}});
}

// Here 5% of the points come from centres that lie beyond the shape's reach.
TEST(PointModel, AHeavyTailLosesNoPointsFromFarClusters) {
  const Region region(Rectangle{0, 0, 100, 100});
  const PointModel model{{Kind::kCauchy, 200}, 1e-4, 20};
  const PointSimulator simulator(model, region);
  Random random = Seeded({4});
  Runner runner;
  double points = 0;
  for (int i = 0; i < 1000; ++i)
    points += static_cast<double>(simulator.Draw(random, runner).size());
  EXPECT_NEAR(points / 1000, 20, 0.45);
}

}  // namespace
}  // namespace unblink
