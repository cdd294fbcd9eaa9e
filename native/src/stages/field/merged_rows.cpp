#include "stages/field/merged_rows.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "base/draws.h"
#include "base/text.h"
#include "data/table_rows.h"
#include "kinetics/close_pairs.h"
#include "photophysics/trace_model.h"

namespace unblink {
namespace {

// The numbers in this file are judgements.

// In frames. Repeats are first looked for up to this lag, and then at lags four times as long, up
// to this share of the recording.
constexpr Frame kFirstLongestLag = 100;
constexpr Frame kLagGrowth = 4;
constexpr double kLongestLagShare = 0.25;
// In median uncertainties. Within so small a radius, neighbours in a cluster lie about evenly.
constexpr double kRadius = 12;
// The search ends at so many repeats, if they scatter by no more stated uncertainties than is
// usual. The fewest give the error to 10%.
constexpr double kEnoughRepeats = 150;
constexpr double kUsualScale = 1.4;
constexpr double kFewestRepeatsForScale = 40;
// Repeats scatter by so many stated uncertainties at most. Neighbours in clusters scatter more.
constexpr double kLargestScale = 2.5;

// Rows that follow or overlap each other in time, and lie on one spot. Merging parts a burst
// wherever a step exceeds its threshold, and two molecules that near could not be seen at once.
struct MergedBurst {
  Localization mean;  // In the burst's first frame. Its uncertainty is that of the mean.
  Frame length = 0;
  std::vector<std::pair<std::uint32_t, Frame>> rows;  // With their lengths.
};

// In the order of their frames. With no stated uncertainty, that of one detection is 1.
std::vector<MergedBurst> BurstsOf(const Quantities& table, const Selection& selection,
                                  Runner& runner) {
  // In stated variances: 14 true ones, if the error is 1.3 times that stated. And the same in nm,
  // for a usual PALM protein.
  constexpr double kSquaredReach = 24;
  constexpr double kReachWithNoUncertainty = 100;
  const Recording& recording = selection.recording;
  const Column::Numbers detections = DetectionsOf(table);
  std::vector<MergedBurst> bursts;
  std::vector<std::size_t> lit;
  for (Localization row : recording.localizations) {
    runner.CheckCancel();
    const double count = detections[row.row];
    const auto length =
        static_cast<Frame>(count > 1 ? std::min(std::round(count), recording.frames()) : 1);
    if (!selection.has_uncertainty) row.uncertainty = 1 / std::sqrt(length);
    const double variance = row.uncertainty * row.uncertainty;
    std::erase_if(
        lit, [&](std::size_t i) { return row.frame - bursts[i].mean.frame > bursts[i].length; });
    const auto distance = [&](std::size_t i) { return SquaredDistance(bursts[i].mean, row); };
    const auto nearest = std::ranges::min_element(lit, {}, distance);
    if (nearest != lit.end() && bursts[*nearest].length < recording.frames()) {
      MergedBurst& burst = bursts[*nearest];
      const double own = burst.mean.uncertainty * burst.mean.uncertainty;
      if (distance(*nearest) < (selection.has_uncertainty
                                    ? kSquaredReach * (own + variance * length)
                                    : kReachWithNoUncertainty * kReachWithNoUncertainty)) {
        const double share = own / (own + variance);
        burst.mean.x = std::lerp(burst.mean.x, row.x, share);
        burst.mean.y = std::lerp(burst.mean.y, row.y, share);
        burst.mean.uncertainty = std::sqrt(share * variance);
        burst.length += length;
        burst.rows.emplace_back(row.row, length);
        continue;
      }
    }
    lit.push_back(bursts.size());
    bursts.push_back({row, length, {{row.row, length}}});
  }
  return bursts;
}

// The recording with other localizations.
Recording With(std::vector<Localization> localizations, Recording recording, Runner& runner) {
  SortRows(localizations, runner);
  recording.localizations = std::move(localizations);
  recording.last_frame = std::max(recording.last_frame, recording.localizations.back().frame);
  LimitUncertainties(recording);
  return recording;
}

// The scatter is taken about each row's own mean, since a row stays whole when bursts are linked.
void AddLocalizations(const MergedBurst& burst, double scale, Random& random,
                      std::vector<Localization>& all) {
  const double uncertainty = burst.mean.uncertainty * std::sqrt(burst.length);
  Frame frame = burst.mean.frame;
  for (const auto& [row, length] : burst.rows) {
    Point mean;
    for (Frame i = 0; i < length; ++i) {
      const double x = scale * uncertainty * DrawNormal(random);
      const double y = scale * uncertainty * DrawNormal(random);
      all.push_back({{burst.mean.x + x, burst.mean.y + y}, uncertainty, frame++, row});
      mean = {mean.x + x / length, mean.y + y / length};
    }
    for (Localization& own : std::span(all).last(length)) {
      own.x -= mean.x;
      own.y -= mean.y;
    }
  }
}

// Distinct molecules are close as often at one lag as at any other. So are the bursts of a dye or a
// docking strand, but those have several others right on their spot.
bool AreRepeats(const Recording& recording, const Precision& precision, Frame longest_lag,
                Runner& runner) {
  constexpr double kLeastEvidence = 5;  // In standard deviations.
  constexpr double kLeastExcess = 0.5;  // Over chance.
  constexpr double kFewestOnSpot = 2;
  constexpr double kLargestScaleOnSpot = 1.8;
  const ClosePairs pairs = CountClosePairs(recording, precision, runner);
  const Eigen::Index soon = std::min(pairs.bins.Of(longest_lag) + 1, pairs.bins.size());
  const double all = pairs.weight.sum();
  const double chance = all * pairs.all_pairs.head(soon).sum() / pairs.all_pairs.sum();
  return pairs.weight.topRows(soon).sum() - chance >
             std::max(kLeastEvidence * std::sqrt(chance + 1), kLeastExcess * chance) ||
         (precision.scale.value < kLargestScaleOnSpot &&
          2 * all / pairs.repeat_weight > kFewestOnSpot * recording.count());
}

}  // namespace

std::optional<Precision> PrecisionOfBursts(const Quantities& table, const Selection& selection,
                                           const Known& known, Runner& runner) {
  std::vector<Localization> means;
  for (const MergedBurst& burst : BurstsOf(table, selection, runner)) means.push_back(burst.mean);
  if (means.size() < kFewestLocalizations || !selection.recording.IsMovie()) return std::nullopt;
  const Recording recording = With(std::move(means), selection.recording, runner);
  // Up to its longest gap, merging has left only the repeats that lie far apart. That raises the
  // scale, and so do neighbours at long lags. So the lowest scale is taken.
  StepRange range{kBurstGap + 1, kFirstLongestLag};
  if (selection.has_uncertainty) range.radius = kRadius * recording.median_uncertainty;
  const auto is_within = [&](const Precision& precision, double scale) {
    return known.precision_scale || !selection.has_uncertainty || precision.scale.value < scale;
  };
  std::optional<Precision> best;
  Frame longest_lag = 0;
  for (;;) {
    const Precision precision = EstimatePrecision(recording, known, runner, range);
    if (precision.repeats >= kFewestRepeatsForScale &&
        (!best || precision.scale.value < best->scale.value)) {
      best = precision;
      longest_lag = range.longest;
    }
    if ((best && best->repeats >= kEnoughRepeats && is_within(*best, kUsualScale)) ||
        range.longest > kLongestLagShare * recording.frames() / kLagGrowth)
      break;
    range = {range.longest + 1, kLagGrowth * range.longest, range.radius};
  }
  if (!best || !is_within(*best, kLargestScale)) return std::nullopt;
  if (!ReturnsThroughout(known.label) && !AreRepeats(recording, *best, longest_lag, runner))
    return std::nullopt;
  return best;
}

void Unmerge(const Quantities& table, double scale, Selection& selection, Runner& runner) {
  constexpr double kMostLocalizations = 5e7;  // They take about as much memory as a table may.
  const std::vector<MergedBurst> bursts = BurstsOf(table, selection, runner);
  double total = 0;
  for (const MergedBurst& burst : bursts) total += burst.length;
  if (total > kMostLocalizations) {
    table.Fail(Text("its merged rows hold ", total, " detections in all, and the limit is ",
                    kMostLocalizations,
                    ". Check the column of detections, or use a smaller region"));
  }
  std::vector<Localization> unmerged;
  unmerged.reserve(static_cast<std::size_t>(total));
  Random random = RandomStream(0, Stream::kBurstScatter);
  for (const MergedBurst& burst : bursts) AddLocalizations(burst, scale, random, unmerged);
  selection.recording = With(std::move(unmerged), std::move(selection.recording), runner);
  selection.recording.is_unmerged = true;
}

}  // namespace unblink
