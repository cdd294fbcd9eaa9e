// The sampler of centres against the Janossy density as a sum over partitions.
#include "fitting/cluster_likelihood.h"

#include <bit>
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "fitting/centre_sampler.h"
#include "fitting/membership.h"
#include "support/seeded.h"

namespace unblink {
namespace {

constexpr double kSide = 400;

class FewPoints : public testing::Test {
 protected:
  // For each set of points, the integral over centres of kappa mu^n exp(-mu p) times the kernels,
  // with p the kernel's mass in the window. For the empty set, it is that of kappa (1 - exp(-mu
  // p)).
  void SetUp() override {
    constexpr double kStep = 8;
    const double spread = std::hypot(model.shape.size, model.precision);
    const auto inside = [&](double c) {
      return (std::erf((kSide - c) / spread / std::numbers::sqrt2) +
              std::erf(c / spread / std::numbers::sqrt2)) /
             2;
    };
    blocks.resize(everything + 1);
    for (int column = -30; column < 80; ++column) {
      for (int row = -30; row < 80; ++row) {
        const Point centre{column * kStep, row * kStep};
        const double unseen =
            std::exp(-model.molecules_per_cluster * inside(centre.x) * inside(centre.y));
        std::vector<double> terms = {model.cluster_density * kStep * kStep * unseen};
        blocks[0] += model.cluster_density * kStep * kStep * (1 - unseen);
        for (unsigned set = 1; set <= everything; ++set) {
          terms.push_back(terms[set & (set - 1)] * Offspring(std::countr_zero(set), centre));
          blocks[set] += terms.back();
        }
      }
    }
  }

  double Offspring(std::size_t i, const Point& centre) const {
    const double variance = std::pow(model.shape.size, 2) + std::pow(pattern.errors[i], 2);
    return model.molecules_per_cluster *
           std::exp(-SquaredDistance(pattern.points[i], centre) / (2 * variance)) /
           (2 * std::numbers::pi * variance);
  }

  // The first point is background, or in a block with any of the others.
  double SumOverPartitions(unsigned set) const {  // NOLINT(misc-no-recursion)
    if (set == 0) return 1;
    const unsigned others = set & (set - 1);
    double sum = background * SumOverPartitions(others);
    for (unsigned with = 0; with <= others; ++with) {
      if ((with & others) == with)
        sum += blocks[(set ^ others) | with] * SumOverPartitions(others ^ with);
    }
    return sum;
  }

  // Three in a cluster, two at the edge, and two apart.
  Pattern pattern{
      .points = {{100, 110}, {125, 90}, {90, 70}, {390, 300}, {370, 335}, {200, 150}, {60, 350}},
      .errors = {5, 10, 20, 10, 8, 12, 10}};
  unsigned everything = 127;
  Region region{Rectangle{0, 0, kSide, kSide}};
  PointModel model{{.size = 30}, 1.3e-5, 3, std::nullopt, 10, 0.7};
  double background = model.Intensity() * 0.3;
  std::vector<double> blocks;
  Runner runner;
};

TEST_F(FewPoints, TheJanossyDensityIsTheSumOverPartitions) {
  const double janossy =
      std::exp(-blocks[0] - background * region.area()) * SumOverPartitions(everything);
  const double random = std::exp(-7) * std::pow(7 / region.area(), 7);
  const Interval ratio = LogJanossyRatio(pattern, region, model, 6000, runner);
  EXPECT_NEAR(ratio.value, std::log(janossy / random), 0.04);
  EXPECT_LT(ratio.high - ratio.value, 0.05);
}

TEST_F(FewPoints, TheChanceOfBeingUnclusteredIsThatOfThePartitions) {
  const Membership membership =
      FindMembership(pattern, region, ShotNoise::Of(model), model.precision, {12'000}, 1, runner);
  for (unsigned i = 0; i < pattern.points.size(); ++i) {
    const double exact =
        background * SumOverPartitions(everything ^ (1U << i)) / SumOverPartitions(everything);
    EXPECT_NEAR(membership.unclustered[i], exact, 0.02) << i;
  }
  EXPECT_EQ(membership.clusters, (std::vector<std::uint32_t>{1, 1, 1, 2, 2, 0, 0}));
}

// With no points to speak for or against them, the centres must follow their prior.
TEST(CentreSampler, KeepsThePriorOfEachKind) {
  const Region region(Rectangle{0, 0, 1000, 1000});
  const Pattern pattern{.points = {{500, 500}}};
  ShotNoise process{2e-5, 1e-9, 20, 1e-5};
  process.kinds = {{1, {}, {1, 0.5}, 0.7}, {0.25, {2, 0.4}, {3, 1}, 0.3}};
  CentreSampler sampler(pattern, region, process, 5, 1);
  Runner runner;
  Eigen::Array2d counts = Eigen::Array2d::Zero();
  double squared_logs = 0;
  constexpr int kSweeps = 6000;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    sampler.Sweep(runner);
    for (const Centre& centre : sampler.centres()) {
      ++counts[static_cast<Eigen::Index>(centre.kind)];
      if (centre.kind == 1) squared_logs += std::pow(std::log(centre.size_factor / 2), 2);
    }
  }
  EXPECT_NEAR(counts[0] / kSweeps / sampler.domain_area(), 2e-5, 1e-6);
  EXPECT_NEAR(counts[1] / counts[0], 0.25, 0.015);
  EXPECT_NEAR(std::sqrt(squared_logs / counts[1]), 0.4, 0.02);
}

TEST(FitByLikelihood, HasNotConvergedWhileItIsStillOnItsWay) {
  Runner runner;
  const Region region(Rectangle{0, 0, 2000, 2000});
  const PointModel truth{{.size = 30}, 1e-5, 6, std::nullopt, 10, 0.7};
  Random random = Seeded({1});
  const Pattern pattern{.points = PointSimulator(truth, region).Draw(random, runner)};
  const ModelFamily family{.precision = 10};
  const ModelFit settled = FitByLikelihood(pattern, region, family, truth, runner);
  EXPECT_TRUE(settled.converged);
  EXPECT_NEAR(settled.model.shape.size, truth.shape.size, 5);

  const PointModel far_off{{.size = 1}, 1e-3, 0.001, std::nullopt, 10, 0.7};
  const ModelFit stopped = FitByLikelihood(pattern, region, family, far_off, runner);
  EXPECT_FALSE(stopped.converged);
  EXPECT_LT(stopped.model.shape.size, truth.shape.size / 2);
}

}  // namespace
}  // namespace unblink
