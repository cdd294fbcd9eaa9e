#include "screening/duplicates.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

#include "data/frame_search.h"
#include "numerics/parallel_sum.h"

namespace unblink {
namespace {

// The numbers in this file are judgements. docs/screening.md gives the rate of false alarms.

// The rows tested, which bounds the time.
constexpr std::size_t kMostRowsCompared = 50'000;
// Each is compared with the frames that lie so many 32nds of the table further on, wrapping round.
// These are far enough to hold other molecules, and near enough to be about as crowded.
constexpr std::size_t kTableParts = 32;
constexpr std::array<std::size_t, 4> kPartsAhead = {1, 2, 30, 31};
constexpr Frame kExtraFrames = 3;

// Pairs within a frame must exceed a multiple of the chance count, plus a margin. Two neighbours
// stay lit together for several frames, so pairs come in runs and the margin is wider than a
// Poisson count would need.
constexpr double kTimesChance = 3;
constexpr double kMarginInErrors = 8;
constexpr double kMarginInPairs = 15;

bool AreLevel(const Recording& recording, std::size_t a, std::size_t b) {
  const std::vector<Localization>& rows = recording.localizations;
  return AreLevel(recording.DepthOf(rows[a]), recording.DepthOf(rows[b]));
}

// Chance is measured between frames so far apart that they seldom share a molecule.
bool HasTooManyPairs(const Recording& recording, const FrameSearch& search, double radius,
                     Runner& runner) {
  const std::vector<Localization>& rows = recording.localizations;
  const std::size_t stride = 1 + rows.size() / kMostRowsCompared;
  const auto add_pairs = [&](std::size_t item, Eigen::ArrayXXd& sums) {
    const std::size_t i = item * stride;
    search.ForSomeWithin(rows[i].frame, rows[i], radius, [&](std::uint32_t other, double) {
      sums(0) += other != i && AreLevel(recording, i, other) ? 0.5 : 0;
    });
    for (const std::size_t steps : kPartsAhead) {
      // Counted in rows, to skip pauses, and then a little further, to a frame that may be empty.
      const Frame other =
          rows[(i + steps * rows.size() / kTableParts) % rows.size()].frame + kExtraFrames;
      if (other == rows[i].frame) continue;
      search.ForSomeWithin(other, rows[i], radius, [&](std::uint32_t found, double) {
        sums(1) += AreLevel(recording, i, found) ? 0.5 / kPartsAhead.size() : 0;
      });
    }
  };
  const Eigen::ArrayXXd sums =
      SumOverItems((rows.size() + stride - 1) / stride, 2, 1, runner, add_pairs);
  const double together = sums(0);
  const double by_chance = sums(1);
  return together >
         kTimesChance * by_chance + kMarginInErrors * std::sqrt(by_chance) + kMarginInPairs;
}

}  // namespace

LeftOut RemoveDuplicates(std::vector<Localization>& rows, const std::vector<Depth>& depths) {
  const auto place = [](const Localization& l) { return std::tie(l.frame, l.x, l.y); };
  const auto z = [&](const Localization& l) { return depths.empty() ? 0 : depths[l.row].z; };
  for (auto first = rows.begin(); !depths.empty() && first != rows.end();) {
    const auto end = std::find_if(first, rows.end(),
                                  [&](const Localization& l) { return place(l) != place(*first); });
    if (end - first > 1) std::ranges::stable_sort(first, end, {}, z);
    first = end;
  }
  return LeaveOut(rows, [&](std::size_t i) {
    return i > 0 && place(rows[i]) == place(rows[i - 1]) && z(rows[i]) == z(rows[i - 1]);
  });
}

LeftOut RemoveDoubleDetections(Recording& recording, double radius, Runner& runner) {
  std::vector<Localization>& rows = recording.localizations;
  const FrameSearch search(rows);
  if (!HasTooManyPairs(recording, search, radius, runner)) return {};
  return LeaveOut(rows, [&](std::size_t i) {
    if (i % 4096 == 0) runner.CheckCancel();
    bool has_better = false;
    search.ForSomeWithin(rows[i].frame, rows[i], radius, [&](std::size_t other, double) {
      if (std::pair(rows[other].uncertainty, other) < std::pair(rows[i].uncertainty, i) &&
          AreLevel(recording, i, other))
        has_better = true;
    });
    return has_better;
  });
}

}  // namespace unblink
