#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include <gtest/gtest.h>

#include "columnar/cylindrical_k.h"
#include "columnar/line_clusters.h"
#include "columnar/line_fit.h"
#include "columnar/markov_fit.h"
#include "models/kinds/spaced_clusters.h"
#include "summary/summary_functions.h"
#include "support/seeded.h"

namespace unblink::columnar {
namespace {

using Eigen::ArrayXd;
using std::numbers::pi;

PointModel Section(const ClusterModel& kind, double density, double size, double count,
                   double share = 1) {
  return {{.size = size}, density, count, std::nullopt, 0, share, &kind};
}

TEST(Volume, AChordEndsAtAHole) {
  const Region region(std::vector<Ring>{{{0, 0}, {100, 0}, {100, 100}, {0, 100}},
                                        {{40, 40}, {40, 60}, {60, 60}, {60, 40}}});
  const Slab slab(0, 50);
  const Volume volume(region, slab);
  const Chord level = volume.ChordThrough({10, 50, 20}, {1, 0, 0});
  EXPECT_DOUBLE_EQ(level.low, -10);
  EXPECT_DOUBLE_EQ(level.high, 30);
  const Chord slanted = volume.ChordThrough({70, 50, 20}, {0.6, 0, 0.8});
  EXPECT_NEAR(slanted.low, -10 / 0.6, 1e-9);
  EXPECT_NEAR(slanted.high, 30 / 0.8, 1e-9);
}

TEST(CylindricalK, IsTheSumOverPairsAlongAnyAxis) {
  const Region region(Rectangle{0, 0, 300, 200});
  const Slab slab(-50, 100);
  const Volume volume(region, slab);
  Random random = Seeded({1});
  const Pattern pattern = volume.DrawRandom(200, random);
  Runner runner;
  const Eigen::ArrayXXd k = CylindricalK(pattern, volume, SetCovariance(region),
                                         {Basis::Along({2, -1, 2}), {30, 3}, {60, 4}}, {}, runner);
  double sum = 0;
  for (std::size_t i = 0; i < 200; ++i) {
    for (std::size_t j = 0; j < 200; ++j) {
      const Vector step = PlaceOf(pattern, i) - PlaceOf(pattern, j);
      const double along = step.Dot({2, -1, 2}) / 3;
      if (i == j || std::abs(along) > 45 || step.Dot(step) - along * along > 20 * 20) continue;
      sum += 1 / ((300 - std::abs(step.x)) * (200 - std::abs(step.y)) * (150 - std::abs(step.z)));
    }
  }
  EXPECT_NEAR(k(1, 2) / (sum * volume.size() * volume.size() / (200 * 199)), 1, 1e-12);
}

// By adaptive quadrature of the spectral form, at the paper's values for layer 3.
TEST(SpacedClusters, PairsHoldTheCheckedValues) {
  const ArrayXd excess =
      Section(SpacedClusters(), 0.004, 5.45, 2.42).ExcessG(Eigen::Array4d(0.01, 5, 10, 20));
  EXPECT_LT((1 + excess - Eigen::Array4d(1.2952, 1.2158, 1.0713, 0.9775)).abs().maxCoeff(), 2e-4);
}

TEST(SpacedClusters, SimulationAgreesWithTheory) {
  PointModel model = Section(SpacedClusters(), 2e-5, 45, 2, 0.8);
  model.precision = 15;
  const Region region(Rectangle{0, 0, 20'000, 20'000});
  Random random = Seeded({2});
  Runner runner;
  const Pattern pattern{PointSimulator(model, region).Draw(random, runner)};
  EXPECT_NEAR(static_cast<double>(pattern.points.size()) / region.area() / model.Intensity(), 1,
              0.02);
  const SummarySettings settings{{240, 4}, {120, 4}};
  const ObservedRegion observed(region, 240, pattern.points.size(),
                                ObservedRegion::Effort::kManyEstimates, runner);
  Summarizer summarizer(pattern, observed, settings, runner);
  const ArrayXd radii = settings.radii.values().tail(4);
  const ArrayXd k = pi * radii.square() + model.ExcessK(radii);
  EXPECT_LT((summarizer.Estimate(SummaryFunction::kK).tail(4) / k - 1).abs().maxCoeff(), 0.03);
  const NeighbourCurves theory(model, settings.nearest_radii.values().tail(4));
  EXPECT_LT((summarizer.Estimate(SummaryFunction::kJ).tail(4) - theory.J(model)).abs().maxCoeff(),
            0.03);
}

TEST(LineClusters, HaveTheCylindricalKOfTheirSection) {
  const Region region(Rectangle{0, 0, 1500, 1200});
  const Slab slab(0, 900);
  const Volume volume(region, slab);
  const Basis basis = Basis::Along({1, 2, 4});
  Runner runner;
  for (const ClusterModel* kind : {&Thomas(), &SpacedClusters()}) {
    const PointModel section = Section(*kind, 5e-4, 8, 8, 0.9);
    Random random = Seeded({3});
    const Pattern pattern = DrawLineClusters(section, basis, volume, random, runner);
    EXPECT_NEAR(static_cast<double>(pattern.points.size()) / volume.size() *
                    volume.Length(basis.axis) / section.Intensity(),
                1, 0.08);
    const ArrayXd k = CylindricalK(pattern, volume, SetCovariance(region),
                                   {basis, {40, 4}, {300, 1}}, {}, runner);
    const Eigen::Array4d radii(10, 20, 30, 40);
    EXPECT_LT((k / (600 * (pi * radii.square() + section.ExcessK(radii))) - 1).abs().maxCoeff(),
              0.07)
        << kind->name;
  }
}

TEST(FitLines, FindsSlantedLinesAmongOtherPoints) {
  const Region region(Rectangle{0, 0, 5000, 4000});
  const Slab slab(0, 800);
  const Volume volume(region, slab);
  const Basis basis = Basis::Along({1, 0, 3});
  Random random = Seeded({4});
  Runner runner;
  const Pattern pattern =
      DrawLineClusters(Section(Thomas(), 1e-5, 20, 15, 0.6), basis, volume, random, runner);
  const PointModel fit =
      FitLines(pattern, Projection(volume, basis, 200, {}, runner), std::nullopt, runner)[0]
          .section;
  EXPECT_NEAR(fit.shape.size, 20, 1.5);
  EXPECT_NEAR(fit.molecules_per_cluster, 15, 2.5);
  EXPECT_NEAR(fit.clustered_share, 0.6, 0.08);
}

// Far-apart pairs of points, each 6 apart across z, in a slab of 100.
class LonePairs : public testing::TestWithParam<FieldShape> {
 protected:
  static constexpr int kPairs = 3000;

  static Pattern Drawn(const MarkovField& field, const Volume& volume) {
    Random random = Seeded({5});
    Pattern pattern;
    for (int pair = 0; pair < kPairs; ++pair) {
      for (const double y : {2.0, 8.0}) Append({100.0 * pair, y, 100 * Uniform(random)}, pattern);
    }
    Runner runner;
    EXPECT_TRUE(Arrange(field, {}, volume, pattern, random, runner));
    return pattern;
  }
};

// Two uniform heights are under d apart with the chance 1 - (1 - d / 100)^2.
TEST_P(LonePairs, AreApartAsTheDensitySays) {
  const Region region(Rectangle{-10, 0, 100 * kPairs, 10});
  const Slab slab(0, 100);
  const Volume volume(region, slab);
  const MarkovField field{GetParam(), 6.5, {0.4, 10, 20}, {2.5, 7, 45}};
  const Pattern pattern = Drawn(field, volume);

  const auto model = static_cast<std::size_t>(GetParam());
  const std::array edges = {2.5, std::array{2.5, 8.0, 20.0, 12.0, 20.0}[model], 45.0, 100.0};
  const Eigen::Array3d factors(0.4, model == 4 ? 2.5 : 1, 1);
  Eigen::Array3d expected;
  Eigen::Array3d seen = Eigen::Array3d::Zero();
  for (int part = 0; part < 3; ++part) {
    expected[part] =
        factors[part] * (std::pow(100 - edges[part], 2) - std::pow(100 - edges[part + 1], 2));
    for (std::size_t i = 0; i < pattern.depths.size(); i += 2) {
      const double apart = std::abs(pattern.depths[i] - pattern.depths[i + 1]);
      seen[part] += apart >= edges[part] && apart < edges[part + 1] ? 1 : 0;
    }
  }
  EXPECT_EQ(seen.sum(), kPairs);
  expected *= kPairs / expected.sum();
  EXPECT_TRUE(((seen - expected).abs() <= 3.5 * expected.sqrt()).all()) << seen << "\n" << expected;

  Runner runner;
  const MarkovField fit =
      PseudoLikelihood(pattern, volume, {}, 12, 50, runner).FitFactors(field).field;
  EXPECT_NEAR(fit.hard_core, 6.5, 0.05);
  EXPECT_NEAR(std::log(fit.near.factor / (model == 0 ? 1 : 0.4)), 0, 0.25);
  EXPECT_NEAR(std::log(fit.far.factor / factors[1]), 0, 0.15);
}

INSTANTIATE_TEST_SUITE_P(MarkovField, LonePairs,
                         testing::Values(FieldShape::kHardCore, FieldShape::kBall,
                                         FieldShape::kCylinder, FieldShape::kCylinderWithoutCones,
                                         FieldShape::kTwoCylinders));

}  // namespace
}  // namespace unblink::columnar
