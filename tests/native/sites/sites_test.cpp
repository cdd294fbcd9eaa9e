#include <cmath>
#include <numbers>
#include <vector>

#include <boost/random/geometric_distribution.hpp>
#include <gtest/gtest.h>

#include "photophysics/acquisition.h"
#include "sites/join_sites.h"
#include "sites/neighbour_excess.h"
#include "sites/oligomers.h"
#include "sites/pair_histogram.h"
#include "support/seeded.h"

namespace unblink {
namespace {

constexpr double kSide = 3000;

Point Anywhere(Random& random) {
  const double x = kSide * Uniform(random);
  return {x, kSide * Uniform(random)};
}

// Groups at random places, each molecule with an error of its own size around `error`.
std::vector<DrawnMolecule> Groups(int groups, int each, double spread, double error,
                                  Random& random) {
  std::vector<DrawnMolecule> molecules;
  for (int group = 0; group < groups; ++group) {
    const Point centre = Anywhere(random);
    for (int i = 0; i < each; ++i) {
      const double own = error * (0.5 + Uniform(random));
      const auto frame = static_cast<Frame>(1000 * Uniform(random));
      molecules.push_back(
          {Displaced(centre, std::hypot(own, spread), random), own * own, frame, 1, 1});
    }
  }
  return molecules;
}

double PValue(const std::vector<DrawnMolecule>& molecules, Random& random, Runner& runner) {
  const SpotExcess excess = FitSpotExcess({molecules}, 0, 20, runner);
  const Sites joined = JoinIntoSites(molecules, excess, random, runner);
  const double per_site =
      static_cast<double>(molecules.size()) / static_cast<double>(joined.sites.size());
  return TestNeighbourExcess({joined.sites}, Anywhere,
                             {400, kSide * kSide, 0.03 * per_site, 0, 39, random()}, runner)
      .p_value;
}

TEST(PairHistogram, CountsWhatBruteForceDoes) {
  Runner runner;
  Random random = Seeded({1});
  const std::vector<DrawnMolecule> molecules = Groups(100, 4, 30, 10, random);
  const PairHistogram histogram(molecules, 200);
  const Eigen::ArrayXd counts = histogram.CountLevel(molecules, 100, runner).rowwise().sum();
  double area = 0;
  for (Eigen::Index annulus = 0; annulus < counts.size(); ++annulus) {
    area += histogram.Areas()[annulus];
    double within = 0;
    for (const DrawnMolecule& a : molecules) {
      for (const DrawnMolecule& b : molecules)
        within +=
            b.first_frame - a.first_frame >= 100 && std::numbers::pi * SquaredDistance(a, b) < area
                ? 1
                : 0;
    }
    EXPECT_EQ(counts.head(annulus + 1).sum(), within);
  }
  EXPECT_GT(counts.sum(), 500);
}

TEST(SpotExcess, CountsPartnersOnOneSpotAndNotThoseInClusters) {
  Runner runner;
  Random random = Seeded({2});
  const std::vector<DrawnMolecule> trimers = Groups(400, 3, 0, 8, random);
  const SpotExcess excess = FitSpotExcess({trimers}, 0, 20, runner);
  EXPECT_NEAR(excess.partners, 2, 0.2);
  std::vector<double> sizes(trimers.size());
  for (const auto site : JoinIntoSites(trimers, excess, random, runner).site_of_molecule)
    ++sizes[site];
  double pairs = 0;
  for (const double size : sizes) pairs += size * (size - 1) / 2;
  EXPECT_NEAR(pairs, 1200, 120);
  EXPECT_EQ(FitSpotExcess({Groups(120, 10, 40, 8, random)}, 0, 20, runner).IfEvident().partners, 0);
}

TEST(NeighbourExcess, HoldsItsLevelWhateverLiesOnOneSpot) {
  constexpr int kFields = 25;
  Runner runner;
  Random random = Seeded({3});
  int rejected = 0;
  for (const auto& [each, error] : {std::pair(1, 8.0), std::pair(2, 25.0), std::pair(6, 4.0)}) {
    for (int field = 0; field < kFields; ++field)
      rejected += PValue(Groups(300, each, 0, error, random), random, runner) <= 0.05 ? 1 : 0;
  }
  EXPECT_LE(rejected, 8);  // At the level of 5%, more has a chance of 1%.
}

TEST(NeighbourExcess, FindsAFewClustersAmongDimers) {
  Runner runner;
  Random random = Seeded({4});
  std::vector<DrawnMolecule> molecules = Groups(400, 2, 0, 8, random);
  for (const DrawnMolecule& member : Groups(20, 8, 40, 8, random)) molecules.push_back(member);
  EXPECT_EQ(PValue(molecules, random, runner), 1.0 / 40);
}

// The bursts on each of so many groups, if each protein is seen with the chance `efficiency`.
void AddGroups(int groups, int each, double efficiency, Random& random,
               std::vector<DrawnMolecule>& sites) {
  for (int group = 0; group < groups; ++group) {
    DrawnMolecule site;
    for (int i = 0; i < each; ++i) {
      if (Uniform(random) < efficiency)
        site.bursts += 1 + boost::random::geometric_distribution<>(0.4)(random);
    }
    if (site.bursts > 0) sites.push_back(site);
  }
}

TEST(Oligomers, AreTheSharesOfTheProteinsAllowingForThoseNotSeen) {
  Runner runner;
  Random random = Seeded({5});
  for (const double efficiency : {1.0, 0.7}) {
    std::vector<DrawnMolecule> control;
    std::vector<DrawnMolecule> sample;
    AddGroups(40'000, 1, 1, random, control);
    AddGroups(16'000, 1, efficiency, random, sample);
    AddGroups(12'000, 2, efficiency, random, sample);
    const Oligomers fit = FitOligomers(CountBursts({sample}), CountBursts({control}),
                                       {.efficiency = efficiency, .seed = 1}, runner);
    EXPECT_NEAR(fit.monomers.value, 0.4, 0.05);
    EXPECT_NEAR(fit.dimers.value, 0.6, 0.12);
    EXPECT_NEAR(
        fit.seen_per_site.value * static_cast<double>(sample.size()) / (40'000 * efficiency), 1,
        0.02);
  }
}

TEST(Oligomers, HaveWiderIntervalsWithASmallControl) {
  Runner runner;
  Random random = Seeded({6});
  std::vector<DrawnMolecule> sample;
  AddGroups(4000, 1, 1, random, sample);
  AddGroups(3000, 2, 1, random, sample);
  const auto width = [&](int molecules) {
    std::vector<DrawnMolecule> control;
    AddGroups(molecules, 1, 1, random, control);
    const Interval share =
        FitOligomers(CountBursts({sample}), CountBursts({control}), {.seed = 1}, runner).monomers;
    return share.high - share.low;
  };
  const double with_few = width(50);
  EXPECT_GT(with_few, 2 * width(5000));
}

}  // namespace
}  // namespace unblink
