#include <cmath>
#include <memory>
#include <vector>

#include <gtest/gtest.h>

#include "orientation/composite_likelihood.h"
#include "orientation/gaussian_fields.h"
#include "support/seeded.h"

namespace unblink {
namespace {

using Grid = SpaceSphereGrid;
using Points = std::vector<OrientedPoint>;

constexpr double kSide = 1000;
constexpr double kThickness = 600;

// Each number of dimensions, and each of the four spaces of orientations.
std::vector<OrientedDomain> Domains() {
  const Region square(Rectangle{0, 0, kSide, kSide});
  const SpaceWindow line(0, kSide);
  return {{line, {.on_sphere = true}},
          {line, {.on_sphere = true, .of_axes = true}},
          {{square, nullptr}, {}},
          {{square, std::make_shared<Slab>(0, kThickness)}, {.of_axes = true}}};
}

std::vector<Orientation> Drawn(const OrientationLaw& law, const OrientationSpace& space,
                               int count) {
  const OrientationSampler sampler(law, space);
  Random random = Seeded({1});
  std::vector<Orientation> all(count);
  for (Orientation& u : all) u = sampler.Draw(random);
  return all;
}

OrientationLaw LawOfNeurons() {
  const Eigen::Matrix3d frame = FrameAround(OrientationAt(1, 0.5));
  return {{frame, 14.89, 2.69}, {FrameAround(frame.col(1)), 0, 0, -7.88}, 0.06};
}

// The values are from an independent quadrature over the sphere.
TEST(Orientations, NormalisingConstantsAreThoseOfThePapersNeurons) {
  const OrientationLaw law = LawOfNeurons();
  const OrientationSpace sphere{.on_sphere = true};
  EXPECT_NEAR(std::exp(law.main.Integrate(sphere).log_total), 1305427, 1);
  EXPECT_NEAR(std::exp(law.girdle.Integrate(sphere).log_total), 3.96698, 1e-5);
  for (const bool on_sphere : {false, true}) {
    for (const double concentration : {0.5, 24.0, 26.0, 5000.0}) {
      EXPECT_NEAR(FisherBingham{.kent = concentration}.Integrate({on_sphere}).log_total,
                  LogFisherTotal(concentration, on_sphere), 1e-8);
    }
  }
}

TEST(Orientations, TheMixtureOfKentAndWatsonIsRecoveredFromItsDraws) {
  Runner runner;
  const OrientationSpace sphere{.on_sphere = true};
  const OrientationLaw truth = LawOfNeurons();
  const std::vector<Orientation> drawn = Drawn(truth, sphere, 8000);
  ASSERT_EQ(ChooseLawFamily(drawn, sphere, runner), LawFamily::kMixture);
  const OrientationLaw law = FitLaw(drawn, sphere, LawFamily::kMixture, runner);
  EXPECT_NEAR(law.main.kent, 14.89, 0.6);
  EXPECT_NEAR(law.main.ovalness, 2.69, 0.4);
  EXPECT_NEAR(law.girdle.watson, -7.88, 2);
  EXPECT_NEAR(law.girdle_share, 0.06, 0.01);
  EXPECT_GT(std::abs(law.main.frame.col(0).dot(truth.main.frame.col(0))), 0.99);
  EXPECT_GT(std::abs(law.girdle.frame.col(2).dot(truth.girdle.frame.col(2))), 0.99);
}

TEST(Orientations, WatsonAndVonMisesAreRecoveredFromTheirDraws) {
  Runner runner;
  const Eigen::Matrix3d frame = FrameAround(OrientationAt(2, 0));
  const std::vector<std::pair<OrientationSpace, FisherBingham>> cases = {
      {{true, true}, {frame, 0, 0, 6}},
      {{true, true}, {frame, 0, 0, -6}},
      {{false, true}, {frame, 0, 0, 300}},
      {{false, false}, {frame, 3}}};
  for (const auto& [space, truth] : cases) {
    const FisherBingham law =
        FitLaw(Drawn({truth}, space, 4000), space, LawFamily::kSingle, runner).main;
    EXPECT_NEAR((law.kent + law.watson) / (truth.kent + truth.watson), 1, 0.08);
    EXPECT_GT(space.Cosine(law.frame.col(2), frame.col(2)), 0.998);
    EXPECT_EQ(ChooseLawFamily(Drawn({}, space, 500), space, runner), LawFamily::kUniform);
  }
}

TEST(Orientations, HarmonicsGiveTheOrderOfAnAngle) {
  const Orientation a = OrientationAt(0.3, 0.8);
  const Orientation b = OrientationAt(2.5, -0.2);
  const OrientationSpace axes{true, true};
  EXPECT_NEAR(axes.HarmonicsOf(a).dot(axes.HarmonicsOf(b)), 1.5 * std::pow(a.dot(b), 2) - 0.5,
              1e-12);
}

// The definitions of the paper, pair by pair, for a box.
SpaceSphereEstimate ByBruteForce(const Points& points, const OrientedDomain& domain,
                                 const OrientationLaw& law, const Grid& grid) {
  const OrientationDensity density(law, domain.space);
  const auto count = static_cast<double>(points.size());
  const double volume = domain.window.Volume();
  const double measure = domain.space.Measure();
  SpaceSphereEstimate sums{Eigen::ArrayXXd::Zero(Grid::kDistances, Grid::kAngles),
                           Eigen::ArrayXd::Zero(Grid::kDistances),
                           Eigen::ArrayXd::Zero(Grid::kAngles)};
  for (const OrientedPoint& a : points) {
    for (const OrientedPoint& b : points) {
      if (&a == &b) continue;
      const Eigen::Array3d shift = Eigen::Array3d(a.x - b.x, a.y - b.y, a.z - b.z).abs();
      const double overlap =
          (domain.window.sides() - shift).head(domain.window.dimensions()).prod();
      const double angle = std::acos(domain.space.Cosine(a.orientation, b.orientation));
      const Eigen::ArrayXd of_places = (grid.Distances() >= shift.matrix().norm()).cast<double>() *
                                       std::pow(volume / count, 2) / overlap;
      const Eigen::ArrayXd of_angles =
          (grid.Angles() >= angle).cast<double>() /
          (measure * count * count * density.At(a.orientation) * density.At(b.orientation));
      sums.k1 += of_places;
      sums.k2 += of_angles;
      for (int j = 0; j < Grid::kAngles; ++j)
        sums.k.col(j) += count * count * of_angles[j] * of_places;
    }
  }
  return sums;
}

TEST(SpaceSphereK, EqualsItsDefinition) {
  Runner runner;
  for (const OrientedDomain& domain : Domains()) {
    PoissonModel model;
    (domain.space.of_axes ? model.law.main.watson : model.law.main.kent) = 1.5;
    Random random = Seeded({2});
    const Points points = SimulatorOf(model, domain, 60, Patterns::kOne, runner)(random);
    const Grid grid(280, domain.space.LargestAngle());
    const SpaceSphereEstimate found = EstimateSpaceSphereK(points, domain, model.law, grid, runner);
    const SpaceSphereEstimate expected = ByBruteForce(points, domain, model.law, grid);
    EXPECT_TRUE(found.k.isApprox(expected.k, 1e-10));
    EXPECT_TRUE(found.k1.isApprox(expected.k1, 1e-10));
    EXPECT_TRUE(found.k2.isApprox(expected.k2, 1e-10));
  }
}

TEST(SpaceSphereK, OfManyRandomPointsIsBallTimesCap) {
  Runner runner;
  const OrientedDomain domain = Domains()[1];
  Random random = Seeded({3});
  const Points points = SimulatorOf(PoissonModel(), domain, 6000, Patterns::kOne, runner)(random);
  const SpaceSphereEstimate found = EstimateSpaceSphereK(points, domain, {}, Grid(5, 0.6), runner);
  const double cap = 2 * kHalfTurn * (1 - std::cos(0.6));
  EXPECT_NEAR(found.k2[Grid::kAngles - 1] / cap, 1, 0.005);
  EXPECT_NEAR(found.k(Grid::kDistances - 1, Grid::kAngles - 1) / (10 * cap), 1, 0.02);
}

// The pairs that a pair correlation predicts in each step of the grid.
template <class PairCorrelation>
Eigen::ArrayXXd ExpectedPairs(const OrientedDomain& domain, const Grid& grid, double count,
                              const PairCorrelation& g) {
  const CompositeLikelihood likelihood(domain, grid);
  return likelihood.Integrate(g(likelihood.distances(), likelihood.angles())) * count * count /
         (2 * domain.window.Volume() * domain.space.Measure());
}

// Compares the near and the far half of the distances, and likewise of the angles.
void ExpectPairsOfTheory(const OrientedModel& model, const OrientedDomain& domain, const Grid& grid,
                         double count, const Eigen::ArrayXXd& expected) {
  constexpr int kPatterns = 80;
  Runner runner;
  const OrientedSimulator simulate = SimulatorOf(model, domain, count, Patterns::kOne, runner);
  const auto quarters = [](const Eigen::ArrayXXd& pairs) {
    return Eigen::Array4d(pairs.topLeftCorner(10, 6).sum(), pairs.topRightCorner(10, 6).sum(),
                          pairs.bottomLeftCorner(10, 6).sum(),
                          pairs.bottomRightCorner(10, 6).sum());
  };
  Eigen::Array4d mean = Eigen::Array4d::Zero();
  Eigen::Array4d squared = mean;
  Random random = Seeded({4});
  for (int pattern = 0; pattern < kPatterns; ++pattern) {
    Eigen::Array4d ratios =
        quarters(EstimateSpaceSphereK(simulate(random), domain, {}, grid, runner).pairs) /
        quarters(expected);
    // The number of points varies much, and that cancels in the differences from the last quarter.
    ratios.head(3) += 1 - ratios[3];
    mean += ratios / kPatterns;
    squared += ratios.square() / kPatterns;
  }
  const Eigen::Array4d errors = ((squared - mean.square()) / kPatterns).sqrt();
  EXPECT_LT(errors.head(3).minCoeff(), 0.03);
  EXPECT_LT(((mean - 1).abs() / errors).maxCoeff(), 3.5) << mean;
}

TEST(OrientedModels, ShotNoiseAgreesWithItsTheory) {
  const ShotNoiseModel model{.size = 30, .angle_spread = 0.4, .mean_count = 5, .variation = 0.7};
  const Grid grid(100, 1.2);
  for (const OrientedDomain& domain : Domains()) {
    const auto g = [&](const auto& r, const auto& s) {
      return model.PairCorrelation(r, s, domain, 200);
    };
    ExpectPairsOfTheory(model, domain, grid, 200, ExpectedPairs(domain, grid, 200, g));
  }
}

TEST(OrientedModels, LogGaussianAgreesWithItsTheory) {
  for (const OrientedDomain& domain : Domains()) {
    const int dimensions = domain.window.dimensions();
    const double range = dimensions == 1 ? 80 : 340;
    const Grid grid(std::min(1.5 * range, 300.0), 1.5);
    // A joint field over three dimensions would take too long.
    const LogGaussianModel model{0.3, range, 0.4, 0.8, dimensions == 3 ? 0 : 0.5};
    const auto g = [&](const auto& r, const auto& s) {
      return model.PairCorrelation(r, s, domain.space);
    };
    ExpectPairsOfTheory(model, domain, grid, 200, ExpectedPairs(domain, grid, 200, g));
  }
}

// A linear map of white noise has the covariance that its images of the unit vectors give.
TEST(GaussianFields, TheFieldOverOrientationsHasItsCovarianceExactly) {
  Runner runner;
  const OrientationSpace sphere{.on_sphere = true};
  const AngleField field(sphere, kHalfTurn / 2, 2.5, runner);  // Five rings of 16 sectors.
  ASSERT_EQ(field.cells(), 80);
  const auto covariance = [&](std::size_t a, std::size_t b) {
    double sum = 0;
    for (std::size_t cell = 0; cell < field.cells(); ++cell) {
      ComplexField noise(field.cells());
      noise[cell] = 1;
      const ComplexField image = field.Correlate(noise);
      sum += (image[a] * std::conj(image[b])).real();
    }
    return sum;
  };
  EXPECT_NEAR(covariance(3, 3), 1, 1e-6);
  EXPECT_NEAR(covariance(32, 36), std::exp(-1), 1e-6);   // A quarter of the equator.
  EXPECT_NEAR(covariance(5, 37), std::exp(-0.8), 1e-6);  // Two rings along a meridian.
}

TEST(CompositeLikelihood, RecoversBothModelsFromTheirExpectedPairs) {
  const OrientedDomain domain = Domains()[2];
  const Grid grid(250, 1.5);
  const CompositeLikelihood likelihood(domain, grid);
  const LogGaussianModel fields{0.5, 60, 0.7, 0.3, 1};
  const auto of_fields = [&](const auto& r, const auto& s) {
    return fields.PairCorrelation(r, s, domain.space);
  };
  const ShotNoiseModel domains{25, 0.3, 12};
  const auto of_domains = [&](const auto& r, const auto& s) {
    return domains.PairCorrelation(r, s, domain, 500);
  };
  const std::vector<std::pair<OrientedModel, OrientedModel>> fits = {
      {fields, likelihood.FitLogGaussian(ExpectedPairs(domain, grid, 500, of_fields), false).model},
      {domains, likelihood.FitShotNoise(ExpectedPairs(domain, grid, 500, of_domains), 500).model}};
  for (const auto& [truth, fitted] : fits) {
    const std::vector<ModelParameter> found = ParametersOf(fitted, domain.space);
    for (std::size_t i = 0; const ModelParameter& parameter : ParametersOf(truth, domain.space))
      EXPECT_NEAR(found[i++].value / parameter.value, 1, 0.01) << parameter.name;
  }
}

}  // namespace
}  // namespace unblink
