#include "stages/label/label_choice.h"

#include <algorithm>
#include <span>
#include <vector>

#include "geometry/neighbor_search.h"

namespace unblink {
namespace {

// The numbers in this file are judgements, read from the labels in docs/accuracy.md.

// A dark time of this share of Recording::MiddleHalf is long. Few PALM molecules have one.
constexpr double kLongDarkShare = 0.05;
// Visits to a spot. Real PALM proteins make up to about 1.4, dimers of them 2, and dyes 3 or more.
constexpr double kMostVisitsOfProtein = 1.6;
constexpr double kFewestVisitsOfDye = 2.6;
// A dye in a short recording has had little time to return.
constexpr double kMostVisitsOfBrightProtein = 1.25;
// Localization errors, in nm. Proteins give too few photons for less than the first, and dyes and
// imagers seldom have more than the second.
constexpr double kLeastErrorOfProtein = 8;
constexpr double kLargestErrorOfDye = 16;
// Strands a few nm apart run together into lines, in which no single spots show. With an error
// under this many nm, it is enough that they last.
constexpr double kErrorOfBrightImager = 4;
// Docking strands last: the final third of a recording has nearly as many rows as the first, and
// at nearly all the same places. A place is as wide as this many localization errors.
constexpr double kLeastLastingShare = 0.6;
constexpr double kPlaceInErrors = 2;

bool Lasts(const Recording& recording, double error) {
  constexpr std::size_t kMostChecked = 5000;
  const auto& rows = recording.localizations;
  const auto from = [&](double share) {
    return std::ranges::lower_bound(rows, recording.first_frame + share * recording.frames(), {},
                                    &Localization::frame);
  };
  const std::span<const Localization> early(rows.begin(), from(1.0 / 3));
  const std::span<const Localization> late(from(2.0 / 3), rows.end());
  if (late.empty() ||
      static_cast<double>(late.size()) < kLeastLastingShare * static_cast<double>(early.size()))
    return false;
  const NeighborSearch search(late, kPlaceInErrors * error);
  double checked = 0;
  double lasting = 0;
  for (std::size_t i = 0; i < early.size(); i += 1 + early.size() / kMostChecked) {
    bool is_found = false;
    search.ForEachWithin(early[i], kPlaceInErrors * error,
                         [&](std::uint32_t, double) { is_found = true; });
    checked += 1;
    lasting += is_found ? 1 : 0;
  }
  return lasting > kLeastLastingShare * checked;
}

}  // namespace

LabelEvidence JudgeLabel(const Recording& recording, const LikelihoodFit& linked,
                         const SiteCount& sites, bool are_monomers) {
  LabelEvidence evidence{.long_dark =
                             std::max<double>(kLongDarkShare * recording.MiddleHalf(), kBurstGap)};
  std::vector<std::vector<Frame>> frames(sites.listed.sites.size());
  for (std::size_t i = 0; i < linked.molecules.size(); ++i) {
    std::vector<Frame>& own = frames[sites.listed.site_of_molecule[i]];
    own.insert(own.end(), linked.molecules[i].frames.begin(), linked.molecules[i].frames.end());
  }
  double returns = 0;
  for (std::vector<Frame>& own : frames) {
    if (!std::ranges::is_sorted(own)) std::ranges::sort(own);
    for (std::size_t i = 1; i < own.size(); ++i)
      returns += own[i] - own[i - 1] > evidence.long_dark ? 1 : 0;
  }
  evidence.visits += returns / std::max(static_cast<double>(frames.size()), 1.0);

  const double error = linked.kinetics.precision_scale.value * recording.median_uncertainty;
  const bool lasts = Lasts(recording, error);
  if (evidence.visits >= kFewestVisitsOfDye && (are_monomers || error < kLargestErrorOfDye)) {
    evidence.likeliest = lasts ? LabelKind::kPaint : LabelKind::kDstorm;
  } else if (lasts && error < kErrorOfBrightImager) {
    evidence.likeliest = LabelKind::kPaint;
  } else if (error < kLeastErrorOfProtein) {
    evidence.is_unclear = lasts || evidence.visits > kMostVisitsOfBrightProtein;
  } else {
    evidence.is_unclear = evidence.visits > kMostVisitsOfProtein;
  }
  return evidence;
}

}  // namespace unblink
