#include "sites/join_sites.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "data/spot_pairs.h"

namespace unblink {
namespace {

// In variances of a pair's difference. It holds all but exp(-9) of the pairs on one spot.
constexpr double kSquaredJoiningReach = 18;

// A pair, from the molecule that takes its turn later.
struct Joining {
  std::uint32_t later;
  std::uint32_t earlier;
  double odds;
  double uniform;  // The random number that decides it.
};

struct Grouping {
  std::vector<std::uint32_t> founders;  // For each molecule, the first of its site.
  double pairs = 0;                     // Within sites.
};

// In turn, each molecule joins the site of an earlier one or begins its own. Sites never merge, so
// that no chain of neighbours can form. All odds are multiplied by `factor`.
Grouping Group(std::size_t molecules, std::span<const Joining> choices, double factor) {
  Grouping grouping{std::vector<std::uint32_t>(molecules)};
  std::vector<std::uint32_t>& founders = grouping.founders;
  std::iota(founders.begin(), founders.end(), 0);
  std::vector<double> sizes(molecules, 1);
  for (auto choice = choices.begin(); choice != choices.end();) {
    const std::uint32_t molecule = choice->later;
    double total = 1;  // Of the odds so far, beginning with those of a site of its own.
    for (; choice != choices.end() && choice->later == molecule; ++choice) {
      const std::uint32_t founder = founders[choice->earlier];
      const double odds = factor * choice->odds / sizes[founder];
      total += odds;
      if (choice->uniform * total < odds) founders[molecule] = founder;
    }
    if (founders[molecule] != molecule) grouping.pairs += sizes[founders[molecule]]++;
  }
  return grouping;
}

// A molecule can join only one site, so the odds of pairs join too few where they compete. They are
// raised until the sites hold as many pairs as the excess has.
std::vector<std::uint32_t> DrawFounders(std::span<const DrawnMolecule> molecules,
                                        const SpotExcess& excess, Random& random, Runner& runner) {
  // Judgements. A larger factor would join neighbours to make up for an error in the excess.
  constexpr double kLargestFactor = 8;
  constexpr int kBisections = 6;
  std::vector<Joining> choices;
  if (excess.partners > 0 && !molecules.empty()) {
    const SpotPairs pairs(molecules, kSquaredJoiningReach, excess.blurred.variance, runner);
    for (std::uint32_t a = 0; a < molecules.size(); ++a) {
      if (a % 1024 == 0) runner.CheckCancel();
      pairs.ForEachOf(a, [&](const SpotPair& pair) {
        choices.push_back({std::max(pair.a, pair.b), std::min(pair.a, pair.b),
                           excess.OddsOfOneSpot(pair.squared, pair.variance), Uniform(random)});
      });
    }
  }
  std::ranges::stable_sort(choices, {}, &Joining::later);
  const double target = excess.partners * static_cast<double>(molecules.size()) / 2;
  double low = 1;
  double high = kLargestFactor;
  for (int step = 0; step < kBisections; ++step) {
    const double middle = std::sqrt(low * high);
    (Group(molecules.size(), choices, middle).pairs < target ? low : high) = middle;
  }
  return Group(molecules.size(), choices, low).founders;
}

void AddTo(DrawnMolecule& site, double& weight, const DrawnMolecule& molecule) {
  weight += 1 / molecule.variance;
  const double share = 1 / (molecule.variance * weight);
  site.x = std::lerp(site.x, molecule.x, share);
  site.y = std::lerp(site.y, molecule.y, share);
  site.variance = std::min(site.variance, molecule.variance);
  site.first_frame = std::min(site.first_frame, molecule.first_frame);
  if (molecule.depth.is_known()) {
    Depth& depth = site.depth;
    depth.z =
        std::lerp(depth.z, molecule.depth.z, 1 / (1 + molecule.depth.variance / depth.variance));
    depth.variance = std::min(depth.variance, molecule.depth.variance);
  }
  site.runs += molecule.runs;
  site.bursts += molecule.bursts;
}

}  // namespace

Sites JoinIntoSites(std::span<const DrawnMolecule> molecules, const SpotExcess& excess,
                    Random& random, Runner& runner) {
  Sites joined{{}, DrawFounders(molecules, excess, random, runner)};
  std::vector<double> weights;
  std::vector<std::uint32_t> shared;  // The sites that hold several molecules.
  for (std::uint32_t i = 0; i < molecules.size(); ++i) {
    std::uint32_t& site = joined.site_of_molecule[i];
    if (site == i) {
      site = static_cast<std::uint32_t>(joined.sites.size());
      joined.sites.push_back(molecules[i]);
      weights.push_back(1 / molecules[i].variance);
    } else {
      site = joined.site_of_molecule[site];
      AddTo(joined.sites[site], weights[site], molecules[i]);
      shared.push_back(site);
    }
  }
  std::ranges::sort(shared);
  shared.erase(std::ranges::unique(shared).begin(), shared.end());
  for (const std::uint32_t site : shared)
    joined.sites[site].variance +=
        excess.blurred.variance / 2 * excess.blurred.neighbors / excess.partners;
  return joined;
}

}  // namespace unblink
