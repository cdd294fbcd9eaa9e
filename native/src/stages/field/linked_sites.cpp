#include "stages/field/linked_sites.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "stages/bootstrap_interval.h"

namespace unblink {
namespace {

// Judgements, in pairs for each molecule. Where bursts share an error, its tail parts more of them:
// about one real molecule of Alexa 647 in ten leaves a piece 15 to 40 nm away.
double WideRepeats(const BlinkingFit& blinking) {
  constexpr double kOfAnyLabel = 0.03;
  constexpr double kWithSharedError = 0.07;
  return kOfAnyLabel * blinking.sites.if_all_joined +
         (blinking.label.errors.shared > 0 ? kWithSharedError : 0);
}

template <class Points>
double CountIn(const Region& region, const Points& points) {
  return static_cast<double>(
      std::ranges::count_if(points, [&](const Point& point) { return region.Contains(point); }));
}

}  // namespace

void AddErrorOfMerging(std::vector<DrawnMolecule>& sites) {
  constexpr double kErrorOfMerging = 10;  // In nm, a judgement.
  for (DrawnMolecule& site : sites) site.variance += kErrorOfMerging * kErrorOfMerging;
}

LinkedSites LinkedSitesOf(const Recording& recording, const BlinkingFit& blinking) {
  LinkedSites linked{{}, blinking.sites.listed.sites, blinking.sites.draws, blinking.distinct_lag};
  for (std::size_t i = 0; const Molecule& molecule : blinking.molecules) {
    Sightings seen{.molecules = 1};
    for (const Frame frame : molecule.frames) seen.AddLocalization(recording.TableFrame(frame));
    linked.molecules.push_back({molecule, blinking.sites.listed.site_of_molecule[i++], seen});
  }
  if (recording.is_unmerged) std::ranges::for_each(linked.draws, AddErrorOfMerging);
  linked.wide_repeats =
      std::max(WideRepeats(blinking), recording.is_unmerged ? kWideRepeatsOfMergedRows : 0);
  // A judgement from real traces among clusters, where a return passes for a neighbour more easily.
  constexpr double kPiecesOfVariedLabel = 0.1;
  if (blinking.label.traces.frailty > 0 && !ReturnsThroughout(blinking.label.kind))
    linked.usual_pieces = kPiecesOfVariedLabel;
  // Only a control shows that what shares a spot is several molecules.
  const Interval& seen = blinking.control ? blinking.kinetics.molecules : blinking.sites.sites;
  linked.listed_share =
      LogInterval(static_cast<double>(linked.sites.size()) / seen.value, LogError(seen));
  return linked;
}

Interval MoleculesIn(const Region& part, const LinkedSites& linked, const Interval& in_all) {
  const double listed = std::max(CountIn(part, linked.molecules), 1.0);
  const double share = listed / static_cast<double>(linked.molecules.size());
  Eigen::ArrayXd drawn(linked.draws.size());
  for (Eigen::Index i = 0; const auto& draw : linked.draws) drawn[i++] = CountIn(part, draw);
  const double of_linking = drawn.size() > 1 ? (drawn - drawn.mean()).square().sum() /
                                                   static_cast<double>(drawn.size() - 1)
                                             : 0;
  // The molecules that the list lacks fall in the part as a Poisson number.
  const double of_unlisted = std::abs(in_all.value * share - listed);
  return Product(in_all * share,
                 LogInterval(1, std::sqrt((of_linking + of_unlisted) * (1 - share)) / listed));
}

}  // namespace unblink
