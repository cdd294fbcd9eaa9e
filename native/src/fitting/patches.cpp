// Peaks of the density are joined across their highest saddles first, each only if it hardly stands
// out above that saddle (Chazal, Guibas, Oudot and Skraba, 2013). Separate clusters also touch by
// chance. So a real valley is crossed only in a group that is more than that: one that holds a
// centre which is not the model's, or more centres than chance gathers. A thin band is filled by
// a string of centres with deep valleys between them, and is told by the points in those valleys.
#include "fitting/patches.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <span>
#include <utility>

#include <boost/pending/disjoint_sets.hpp>

#include "geometry/depth.h"
#include "numerics/statistics.h"

namespace unblink {
namespace {

// Judgements. A saddle may be as low as this share of the lower peak, as it is between equal
// Gaussians that are kTouchingDistance standard deviations apart.
constexpr double kDeepestValley = 0.5;
constexpr double kTouchingDistance = 3.3;
// Up to about this distance, equal Gaussians have enough points between them to be linked.
constexpr double kLinkedDistance = 4;
// With a saddle this high, there is a single peak.
constexpr double kSinglePeakValley = 0.9;
// Over the mean density. Below it, valleys would join up across the whole field.
constexpr double kLowestValley = 2;
// In standard deviations. Centres farther off add under a thousandth of their peak.
constexpr double kPatchReach = 4;
// A group is beyond chance if so few of its size are expected in the whole region.
constexpr double kChanceGroups = 0.2;

using Sets = boost::disjoint_sets_with_storage<>;

struct PatchPeak : Point {
  double variance = 0;
  double height = 0;  // Of its own Gaussian, in molecules per nm^2.
  double top = 0;     // Of all the centres together, at its place.
  Depth depth;        // With the variance of its molecules. In 2D it is not known.
};

struct Contact {
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  double saddle = 0;
};

Point Between(const Point& a, const Point& b, double along) {
  return {std::lerp(a.x, b.x, along), std::lerp(a.y, b.y, along)};
}

// The highest first. Also sets the tops.
std::vector<Contact> ContactsOf(std::vector<PatchPeak>& peaks, double typical_spread) {
  const NeighborSearch search(peaks, kPatchReach * typical_spread);
  std::vector<std::vector<std::uint32_t>> near(peaks.size());  // Within the reach of either.
  const auto is_narrower = [&](std::uint32_t a, std::uint32_t b) {
    return std::pair(peaks[a].variance, a) < std::pair(peaks[b].variance, b);
  };
  for (std::uint32_t a = 0; a < peaks.size(); ++a) {
    near[a].push_back(a);
    search.ForEachWithin(peaks[a], kPatchReach * std::sqrt(peaks[a].variance),
                         [&](std::uint32_t b, double /*squared*/) {
                           if (!is_narrower(b, a)) return;
                           near[a].push_back(b);
                           near[b].push_back(a);
                         });
  }
  // On the way from a to b.
  const auto density = [&](std::uint32_t a, std::uint32_t b, double along) {
    const Point place = Between(peaks[a], peaks[b], along);
    double sum = 0;
    const Depth depth{std::lerp(peaks[a].depth.z, peaks[b].depth.z, along), 0};
    for (const std::uint32_t i : near[a]) {
      sum +=
          peaks[i].height * std::exp(-SquaredDistance(place, peaks[i]) / (2 * peaks[i].variance) -
                                     SquaredScore(depth, peaks[i].depth) / 2);
    }
    return sum;
  };
  for (std::uint32_t a = 0; a < peaks.size(); ++a) peaks[a].top = density(a, a, 0);
  std::vector<Contact> contacts;
  for (std::uint32_t a = 0; a < peaks.size(); ++a) {
    for (const std::uint32_t b : near[a]) {
      if (!is_narrower(b, a)) continue;
      const double lower_end = std::min(peaks[a].top, peaks[b].top);
      const double saddle =
          std::min({lower_end, density(a, b, 0.25), density(a, b, 0.5), density(a, b, 0.75)});
      if (saddle >= kDeepestValley * lower_end) contacts.push_back({a, b, saddle});
    }
  }
  std::ranges::stable_sort(contacts, std::greater(), &Contact::saddle);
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

// Joins strings of centres if the points lie about as densely between as on them. For a string of
// at least `fewest`, half as densely will do.
void JoinBands(const CentreSampler& sampler, const std::vector<PatchPeak>& peaks,
               double typical_spread, std::size_t fewest, double intensity, Sets& patches) {
  // Judgements. The first two are in standard deviations of a centre. The others are the points
  // between two centres over those on one: for a single link, a long string and a short one.
  constexpr double kLongestLink = 6;
  constexpr double kCountedRadius = 1.3;
  constexpr double kThinnestLink = 0.1;
  constexpr double kThinnestBand = 0.5;
  constexpr double kThinnestShortBand = 0.7;
  constexpr std::size_t kShortestBand = 3;
  // Points are counted in the plane, so two centres must overlap along z.
  constexpr double kLargestSquaredScore = 2;
  struct Link {
    std::size_t a = 0;
    std::size_t b = 0;
    double squared = 0;
    Eigen::Array2d points;  // Between the two, and on one of them.
  };
  std::vector<Link> links;
  const NeighborSearch search(peaks, kLongestLink * typical_spread);
  for (std::size_t a = 0; a < peaks.size(); ++a) {
    const double spread = std::sqrt(peaks[a].variance);
    search.ForEachWithin(peaks[a], kLongestLink * spread, [&](std::size_t b, double squared) {
      const double narrower = std::sqrt(peaks[b].variance);
      if (std::pair(narrower, b) >= std::pair(spread, a) ||
          squared > std::pow(kLongestLink * (spread + narrower) / 2, 2) ||
          SquaredScore(peaks[a].depth, peaks[b].depth) > kLargestSquaredScore)
        return;
      const auto count = [&](double along) {
        return sampler.CountWithin(Between(peaks[a], peaks[b], along), kCountedRadius * narrower);
      };
      const Link link{
          a, b, squared, {count(spread / (spread + narrower)), (count(0) + count(1)) / 2}};
      const double by_chance = intensity * DensityAt(sampler.process().ground, peaks[a]) *
                               std::numbers::pi * std::pow(kCountedRadius * narrower, 2);
      if (link.points[0] > kThinnestLink * link.points[1] + kLowestValley * by_chance)
        links.push_back(link);
    });
  }
  std::ranges::stable_sort(links, {}, &Link::squared);
  Sets strings(peaks.size());
  std::vector<Link> spanning;
  for (const Link& link : links) {
    if (strings.find_set(link.a) == strings.find_set(link.b)) continue;
    strings.union_set(link.a, link.b);
    spanning.push_back(link);
  }
  std::vector<std::size_t> sizes(peaks.size(), 1);
  std::vector<Eigen::Array2d> points(peaks.size(), Eigen::Array2d::Zero());
  for (const Link& link : spanning) {
    ++sizes[strings.find_set(link.a)];
    points[strings.find_set(link.a)] += link.points;
  }
  for (const Link& link : spanning) {
    const std::size_t string = strings.find_set(link.a);
    const double thinnest = sizes[string] >= fewest ? kThinnestBand : kThinnestShortBand;
    if (sizes[string] >= kShortestBand && points[string][0] >= thinnest * points[string][1])
      patches.union_set(link.a, link.b);
  }
}

}  // namespace

std::vector<std::uint32_t> JoinIntoPatches(const CentreSampler& sampler, double precision,
                                           double intensity) {
  const std::span centres = sampler.centres();
  if (centres.empty()) return {};
  const ShotNoise& process = sampler.process();
  const double size = process.size;
  std::vector<PatchPeak> peaks;
  peaks.reserve(centres.size());
  for (const Centre& centre : centres) {
    const double variance = std::pow(size * centre.size_factor, 2) + precision * precision;
    peaks.push_back(
        {centre, variance,
         process.per_cluster * centre.count_factor / (2 * std::numbers::pi * variance)});
    if (process.slab == nullptr) continue;
    peaks.back().depth = {centre.z, std::pow(process.size_z * centre.size_factor, 2) +
                                        std::pow(process.precision_z, 2)};
  }
  // The model's own size may be that of a few large patches.
  std::vector<double> variances(peaks.size());
  std::ranges::transform(peaks, variances.begin(), &PatchPeak::variance);
  const double spread = std::sqrt(Quantile(std::move(variances), 0.5));
  const std::vector<Contact> contacts = ContactsOf(peaks, spread);

  Sets groups(centres.size());
  for (const Contact& contact : contacts) groups.union_set<std::size_t>(contact.a, contact.b);
  const auto count = static_cast<double>(centres.size());
  const auto fewest_within = [&](double spreads) {
    const double reach = std::numbers::pi * std::pow(spreads * spread, 2);
    return FewestBeyondChance(count, count * reach / sampler.domain_area());
  };
  const std::size_t fewest = fewest_within(kTouchingDistance);
  std::vector<std::size_t> evidence(centres.size());
  for (std::size_t i = 0; i < centres.size(); ++i)
    evidence[groups.find_set(i)] += process.kinds[centres[i].kind].is_patch() ? fewest : 1;

  Sets patches(centres.size());
  for (const auto& [a, b, saddle] : contacts) {
    const bool may_cross = evidence[groups.find_set<std::size_t>(a)] >= fewest &&
                           saddle >= (kLowestValley * intensity - process.background) *
                                         DensityAt(process.ground, peaks[a]);
    const auto [lower, higher] = std::minmax(
        {peaks[patches.find_set<std::size_t>(a)].top, peaks[patches.find_set<std::size_t>(b)].top});
    if (saddle < (may_cross ? kDeepestValley : kSinglePeakValley) * lower) continue;
    patches.union_set<std::size_t>(a, b);
    peaks[patches.find_set<std::size_t>(a)].top = higher;
  }
  JoinBands(sampler, peaks, spread, fewest_within(kLinkedDistance), intensity, patches);
  std::vector<std::uint32_t> numbers(centres.size());
  for (std::size_t i = 0; i < centres.size(); ++i)
    numbers[i] = static_cast<std::uint32_t>(patches.find_set(i)) + 1;
  return numbers;
}

}  // namespace unblink
