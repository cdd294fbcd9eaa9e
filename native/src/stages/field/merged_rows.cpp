#include "stages/field/merged_rows.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/draws.h"
#include "base/text.h"
#include "data/table_rows.h"
#include "kinetics/close_pairs.h"
#include "photophysics/trace_model.h"

namespace unblink {
namespace {

// The numbers in this file are judgements.

// In frames. Repeats are first looked for up to this lag, and then up to four times as far, until
// there are enough to give the error to 5%. The fewest give it to 10%.
constexpr Frame kFirstLongestLag = 100;
constexpr double kEnoughRepeats = 150;
constexpr double kFewestRepeats = 40;
// Of the recording. At longer lags, neighbours in a cluster outnumber the repeats of a protein.
constexpr double kLongestLagShare = 0.05;
// Repeats scatter by so many stated uncertainties at most. Neighbours in clusters scatter more.
constexpr double kLargestScale = 2.5;

Frame LengthOf(const Localization& row, const Column::Numbers& detections,
               const Recording& recording) {
  const double count = detections[row.row];
  return count > 1 ? static_cast<Frame>(std::min(std::round(count), recording.frames())) : 1;
}

// With no stated uncertainty, that of one detection is 1.
Recording WithUncertainties(const Selection& selection, const Column::Numbers& detections) {
  Recording recording = selection.recording;
  if (selection.has_uncertainty) return recording;
  for (Localization& row : recording.localizations)
    row.uncertainty = 1 / std::sqrt(LengthOf(row, detections, recording));
  LimitUncertainties(recording);
  return recording;
}

// Distinct molecules are close as often at one lag as at any other.
bool RepeatsSoon(const Recording& recording, const Precision& precision, Frame longest_lag,
                 Runner& runner) {
  constexpr double kLeastEvidence = 5;  // In standard deviations.
  constexpr double kLeastExcess = 0.5;  // Over chance.
  const ClosePairs pairs = CountClosePairs(recording, precision, runner);
  const Eigen::Index soon = std::min(pairs.bins.Of(longest_lag) + 1, pairs.bins.size());
  const double chance =
      pairs.weight.sum() * pairs.all_pairs.head(soon).sum() / pairs.all_pairs.sum();
  return pairs.weight.topRows(soon).sum() - chance >
         std::max(kLeastEvidence * std::sqrt(chance + 1), kLeastExcess * chance);
}

}  // namespace

std::optional<Precision> PrecisionOfBursts(const Quantities& table, const Selection& selection,
                                           const Known& known, Runner& runner) {
  const Recording recording = WithUncertainties(selection, DetectionsOf(table));
  if (recording.localizations.size() < kFewestLocalizations || !recording.IsMovie())
    return std::nullopt;
  // At shorter lags, merging has left only the repeats that lie far apart.
  StepLags lags{kBurstGap + 1, kFirstLongestLag};
  Precision precision = EstimatePrecision(recording, known, runner, lags);
  while (precision.repeats < kEnoughRepeats &&
         4 * lags.longest <= kLongestLagShare * recording.frames()) {
    lags.longest *= 4;
    precision = EstimatePrecision(recording, known, runner, lags);
  }
  const bool is_plausible =
      known.precision_scale || !selection.has_uncertainty || precision.scale.value < kLargestScale;
  if (precision.repeats < kFewestRepeats || !is_plausible) return std::nullopt;
  // A docking strand is bound again as often after a long time as after a short one.
  if (!ReturnsThroughout(known.label) && !RepeatsSoon(recording, precision, lags.longest, runner))
    return std::nullopt;
  return precision;
}

void Unmerge(const Quantities& table, double scale, Selection& selection, Runner& runner) {
  constexpr double kMostLocalizations = 5e7;  // They take about as much memory as a table may.
  const Column::Numbers detections = DetectionsOf(table);
  Recording recording = WithUncertainties(selection, detections);
  double total = 0;
  for (const Localization& row : recording.localizations)
    total += LengthOf(row, detections, recording);
  if (total > kMostLocalizations) {
    table.Fail(Text("its merged rows hold ", total, " detections in all, and the limit is ",
                    kMostLocalizations,
                    ". Check the column of detections, or use a smaller region"));
  }
  std::vector<Localization> unmerged;
  unmerged.reserve(static_cast<std::size_t>(total));
  Random random = RandomStream(0, Stream::kBurstScatter);
  for (const Localization& row : recording.localizations) {
    const Frame length = LengthOf(row, detections, recording);
    const double uncertainty = row.uncertainty * std::sqrt(length);
    Point mean;
    for (Frame i = 0; i < length; ++i) {
      const double x = scale * uncertainty * DrawNormal(random);
      const double y = scale * uncertainty * DrawNormal(random);
      unmerged.push_back({{row.x + x, row.y + y}, uncertainty, row.frame + i, row.row});
      mean = {mean.x + x / length, mean.y + y / length};
    }
    for (Localization& own : std::span(unmerged).last(length)) {
      own.x -= mean.x;
      own.y -= mean.y;
    }
  }
  SortRows(unmerged, runner);
  recording.localizations = std::move(unmerged);
  recording.last_frame = std::max(recording.last_frame, recording.localizations.back().frame);
  recording.is_unmerged = true;
  LimitUncertainties(recording);
  selection.recording = std::move(recording);
}

}  // namespace unblink
