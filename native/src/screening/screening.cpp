#include "screening/screening.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <utility>

#include "base/text.h"
#include "data/table_rows.h"
#include "screening/crowding.h"
#include "screening/duplicates.h"
#include "screening/wild_rows.h"

namespace unblink {
namespace {

// Each limit is a square's side in nm, and its most rows. They are judgements that bound the time,
// which grows with the square of the rows in one place.
constexpr std::array<std::pair<double, double>, 2> kDensityLimits = {
    {{100, 20'000}, {500, 50'000}}};

// The radius of a double detection. Judgements: it holds nearly all pairs of fits to one spot, and
// is well below what a microscope can resolve.
constexpr double kDoubleRadiusInUncertainties = 5;
constexpr double kLargestDoubleRadius = 120;           // In nm.
constexpr double kDoubleRadiusWithNoUncertainty = 80;  // In nm.

constexpr std::string_view kUnitAdvice = "If the positions are not in nm, give position_unit";

[[noreturn]] void FailForCrowd(const Quantities& table, const CrowdedSquare& square, double side,
                               std::string_view why) {
  table.Fail(Text(square.points, " points lie in the square of ", side,
                  " nm around x = ", std::round(square.x), " nm, y = ", std::round(square.y), " nm",
                  why, ". Choose a region without this place. ", kUnitAdvice));
}

std::vector<LitSpot> RemoveBeads(const Quantities& table, Recording& recording, Runner& runner) {
  std::vector<LitSpot> beads = RemoveAlwaysLitSpots(recording, DetectionsOf(table), runner);
  if (!beads.empty() && recording.localizations.size() < kFewestLocalizations) {
    table.Fail(Text("the table holds little but spots that are lit in most frames, such as beads. ",
                    kUnitAdvice));
  }
  return beads;
}

}  // namespace

Screening ScreenRows(const Quantities& table, Recording& recording,
                     const std::optional<Region>& region) {
  std::vector<Localization>& rows = recording.localizations;
  Screening screening;
  recording.depths = ReadDepths(table, rows, screening.depths);
  const bool may_coincide =
      !table.Find(Role::kFrame) && std::ranges::all_of(rows, [](const Point& p) {
        return p.x == std::round(p.x) && p.y == std::round(p.y);
      });
  if (may_coincide) {
    std::vector<Localization> copy = rows;
    screening.coinciding_rows = RemoveDuplicates(copy, recording.depths).rows;
  } else {
    screening.duplicates = RemoveDuplicates(rows, recording.depths);
  }
  screening.far_positions = RemoveFarPositions(rows, region);
  screening.far_frames = RemoveFarFrames(rows);
  return screening;
}

void ScreenRecording(const Quantities& table, Recording& recording, Screening& screening,
                     Runner& runner) {
  std::vector<Localization>& rows = recording.localizations;
  recording.median_uncertainty = MedianUncertainty(rows);
  // Beads come first: they can hold most rows, and so set the median uncertainty.
  if (recording.IsMovie()) screening.beads = RemoveBeads(table, recording, runner);
  screening.failed_fits = RemoveFailedFits(rows);
  if (!recording.IsMovie()) return;
  CalibrateDepths(table, recording, screening.depths, runner);
  screening.double_detection_radius =
      table.Find(Role::kUncertainty)
          ? Rounded(std::min(kDoubleRadiusInUncertainties * MedianUncertainty(rows),
                             kLargestDoubleRadius))
          : kDoubleRadiusWithNoUncertainty;
  screening.double_detections =
      RemoveDoubleDetections(recording, screening.double_detection_radius, runner);
}

void LimitUncertainties(Recording& recording) {
  constexpr double kSmallestUncertaintyRatio = 100;  // It would take 10,000 times the photons.
  const double median = MedianUncertainty(recording.localizations);
  recording.median_uncertainty = median;
  for (Localization& l : recording.localizations)
    l.uncertainty = std::max(l.uncertainty, median / kSmallestUncertaintyRatio);
}

void RefuseOverfullPlaces(const Quantities& table, const Recording& recording) {
  for (const auto& [side, most] : kDensityLimits) {
    if (const auto square = OverfullSquare(recording.localizations, side, most))
      FailForCrowd(table, *square, side, Text("; the limit is ", most));
  }
}

void RefuseDominantSpot(const Quantities& table, const std::vector<Point>& points) {
  // Judgements: a square about as large as a bead's spot, with more points than a cluster has, and
  // with so large a share of all points that its pairs outweigh the rest.
  constexpr double kSide = 100;  // In nm.
  constexpr double kAlwaysAllowedPoints = 2000;
  constexpr double kLargestShare = 0.25;
  const double most =
      std::max(kAlwaysAllowedPoints, static_cast<double>(points.size()) * kLargestShare);
  if (const auto square = OverfullSquare(points, kSide, most)) {
    FailForCrowd(table, *square, kSide,
                 ". That is over a quarter of all, as with a bead or debris, and would decide the "
                 "result");
  }
}

}  // namespace unblink
