// Two centres touch if the density does not fall far between them. Separate clusters also touch by
// chance, so a group is joined only if it is more than that: if it holds a centre that is not the
// model's, or more centres than chance gathers. Two that make a single peak are always joined.
#include "fitting/patches.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include <boost/pending/disjoint_sets.hpp>

namespace unblink {
namespace {

// Judgements. The density may fall to this share of the geometric mean of its two ends, as it does
// between equal Gaussians that are kTouchingDistance standard deviations apart.
constexpr double kDeepestValley = 0.5;
constexpr double kTouchingDistance = 3.3;
// With no more than this fall below the lower end, there is a single peak.
constexpr double kSinglePeakValley = 0.9;
// In standard deviations. Centres farther off add under a thousandth of their peak.
constexpr double kReach = 4;
// A group is beyond chance if so few of its size are expected in the whole region.
constexpr double kChanceGroups = 0.2;

struct Peak : Point {
  double variance = 0;
  double height = 0;
};

struct Contact {
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  bool is_single_peak = false;
};

std::vector<Contact> ContactsOf(const std::vector<Peak>& peaks, double typical_spread) {
  const NeighborSearch search(peaks, kReach * typical_spread);
  std::vector<std::vector<std::uint32_t>> near(peaks.size());  // Within the reach of either.
  const auto is_narrower = [&](std::uint32_t a, std::uint32_t b) {
    return std::pair(peaks[a].variance, a) < std::pair(peaks[b].variance, b);
  };
  for (std::uint32_t a = 0; a < peaks.size(); ++a) {
    near[a].push_back(a);
    search.ForEachWithin(peaks[a], kReach * std::sqrt(peaks[a].variance),
                         [&](std::uint32_t b, double /*squared*/) {
                           if (!is_narrower(b, a)) return;
                           near[a].push_back(b);
                           near[b].push_back(a);
                         });
  }
  std::vector<Contact> contacts;
  for (std::uint32_t a = 0; a < peaks.size(); ++a) {
    for (const std::uint32_t b : near[a]) {
      if (!is_narrower(b, a)) continue;
      const auto density = [&](double along) {
        const Point place{std::lerp(peaks[a].x, peaks[b].x, along),
                          std::lerp(peaks[a].y, peaks[b].y, along)};
        double sum = 0;
        for (const std::uint32_t i : near[along < 1 ? a : b]) {
          sum += peaks[i].height *
                 std::exp(-SquaredDistance(place, peaks[i]) / (2 * peaks[i].variance));
        }
        return sum;
      };
      const double first = density(0);
      const double last = density(1);
      const double lowest = std::min({first, density(0.25), density(0.5), density(0.75), last});
      if (lowest >= kDeepestValley * std::sqrt(first * last))
        contacts.push_back({a, b, lowest >= kSinglePeakValley * std::min(first, last)});
    }
  }
  return contacts;
}

// The groups of random centres are about as large as the families of a Poisson branching process,
// which have the Borel distribution.
std::size_t FewestBeyondChance(double centres, double mean_contacts) {
  if (mean_contacts >= 1) return static_cast<std::size_t>(centres) + 1;
  double chance = std::exp(-mean_contacts);  // That a centre is in a group of this size.
  for (std::size_t size = 1;; ++size) {
    const auto count = static_cast<double>(size);
    if (size > 2 && centres * chance / count < kChanceGroups) return size;
    chance *= mean_contacts * std::exp(-mean_contacts) * std::pow(1 + 1 / count, count - 1);
  }
}

}  // namespace

std::vector<std::uint32_t> JoinIntoPatches(const CentreSampler& sampler, double precision) {
  const std::span centres = sampler.centres();
  if (centres.empty()) return {};
  const double size = sampler.process().size;
  std::vector<Peak> peaks;
  peaks.reserve(centres.size());
  for (const Centre& centre : centres) {
    const double variance = std::pow(size * centre.size_factor, 2) + precision * precision;
    peaks.push_back({centre, variance, centre.count_factor / variance});
  }
  const double spread = std::hypot(size, precision);
  const std::vector<Contact> contacts = ContactsOf(peaks, spread);

  boost::disjoint_sets_with_storage<> groups(centres.size());
  for (const Contact& contact : contacts) groups.union_set<std::size_t>(contact.a, contact.b);
  const auto count = static_cast<double>(centres.size());
  const std::size_t fewest = FewestBeyondChance(
      count, count / sampler.domain_area() * std::numbers::pi * std::pow(kTouchingDistance * spread, 2));
  std::vector<std::size_t> evidence(centres.size());
  for (std::size_t i = 0; i < centres.size(); ++i)
    evidence[groups.find_set(i)] += centres[i].kind == 0 ? 1 : fewest;

  boost::disjoint_sets_with_storage<> patches(centres.size());
  for (const Contact& contact : contacts) {
    if (contact.is_single_peak || evidence[groups.find_set<std::size_t>(contact.a)] >= fewest)
      patches.union_set<std::size_t>(contact.a, contact.b);
  }
  std::vector<std::uint32_t> numbers(centres.size());
  for (std::size_t i = 0; i < centres.size(); ++i)
    numbers[i] = static_cast<std::uint32_t>(patches.find_set(i)) + 1;
  return numbers;
}

}  // namespace unblink
