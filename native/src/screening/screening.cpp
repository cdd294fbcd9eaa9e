#include "screening/screening.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/text.h"
#include "drift/drift.h"
#include "screening/always_lit.h"
#include "screening/crowding.h"
#include "screening/duplicates.h"
#include "screening/wild_rows.h"

namespace unblink {
namespace {

// Work grows with the square of the rows in one place. Each is a square's side and its most rows.
constexpr std::array<std::pair<double, double>, 2> kDensityLimits = {
    {{100, 20'000}, {500, 50'000}}};
// In nm. Even drift by this much adds less to the error than a good localization has.
constexpr double kHarmlessDrift = 30;
constexpr double kShortestMovie = 20;

constexpr std::string_view kUnitAdvice = "If the positions are not in nm, give position_unit";

std::string PlaceText(const Point& point) {
  return Text("x = ", std::round(point.x), " nm, y = ", std::round(point.y), " nm");
}

[[noreturn]] void FailForCrowd(const Quantities& table, const CrowdedSquare& square, double side,
                               std::string_view why) {
  table.Fail(Text(square.points, " points lie in the square of ", side, " nm around ",
                  PlaceText(square), why, ". Choose a region without this place. ", kUnitAdvice));
}

std::string DescribeSpots(const std::vector<LitSpot>& spots) {
  std::size_t rows = 0;
  for (const LitSpot& spot : spots) rows += spot.localizations;
  return Text("Left out ", Counted(spots.size(), "spot"), " (", Counted(rows, "row"),
              ") lit far longer than a molecule, as a fiducial bead is: ",
              Abridged(spots, 5,
                       [](const LitSpot& spot) {
                         return Text("at ", PlaceText(spot), " in ", Percent(spot.lit_share),
                                     " of the frames");
                       }),
              ".");
}

// Of those that are lit for nearly as long as any. The median passes over one that came loose.
double TypicalMovement(const std::vector<LitSpot>& spots) {
  std::vector<double> movements;
  for (const LitSpot& spot : spots) {
    if (spot.lit_share >= spots.front().lit_share / 2) movements.push_back(spot.movement);
  }
  return Quantile(std::move(movements), 0.5);
}

}  // namespace

void RefuseDominantSpot(const Quantities& table, const std::vector<Point>& points) {
  constexpr double kSide = 100;
  const double most = std::max(2000.0, static_cast<double>(points.size()) / 4);
  if (const auto square = OverfullSquare(points, kSide, most)) {
    FailForCrowd(table, *square, kSide,
                 ". That is over a quarter of all, as with a bead or debris, and would decide the "
                 "result");
  }
}

Screening::Screening(const Quantities& table, std::vector<std::string>& warnings, Runner& runner)
    : table_(table),
      warnings_(warnings),
      runner_(runner),
      has_frames_(table.Find(Role::kFrame).has_value()) {}

void Screening::Report(const LeftOut& left_out, std::string_view why) const {
  if (left_out.rows == 0) return;
  warnings_.push_back(Text("Left out ", Counted(left_out.rows, "row"), " ", why,
                           ". The first is on ", table_.Place(left_out.first_row), "."));
}

void Screening::CleanTable(std::vector<Localization>& rows,
                           const std::optional<Region>& region) const {
  // With no frames to tell them apart, rounded positions can be equal by chance.
  const bool may_coincide = !has_frames_ && std::ranges::all_of(rows, [](const Point& p) {
    return p.x == std::round(p.x) && p.y == std::round(p.y);
  });
  if (!may_coincide) {
    Report(RemoveDuplicates(rows), has_frames_ ? "with the same frame and position as another"
                                               : "with the same position as another");
  } else if (auto copy = rows; RemoveDuplicates(copy).rows > 0) {
    warnings_.push_back(Text("Kept ", Counted(rows.size() - copy.size(), "row"),
                             " with the same position as another, since positions are rounded to "
                             "whole nm. If rows were duplicated, they look like clusters."));
  }
  Report(RemoveFarPositions(rows, region), "lying far outside the field of all others");
  Report(RemoveFarFrames(rows), "with a frame far outside those of all others");
}

void Screening::LeaveOutBeads(Recording& recording) {
  constexpr std::size_t kFewestLeft = 50;
  const Column::Numbers detections =
      FirstMergedRow(table_) ? table_.Values(Role::kDetections) : Column::Numbers();
  const std::vector<LitSpot> spots = RemoveAlwaysLitSpots(recording, detections, runner_);
  if (spots.empty()) return;
  if (recording.localizations.size() < kFewestLeft) {
    table_.Fail(
        Text("the table holds little but spots that are lit in most frames, such as beads. ",
             kUnitAdvice));
  }
  warnings_.push_back(DescribeSpots(spots));
  bead_drift_ = TypicalMovement(spots);
}

void Screening::CleanField(Recording& recording) {
  std::vector<Localization>& rows = recording.localizations;
  const bool is_movie = recording.frames() >= kShortestMovie;
  recording.median_uncertainty = MedianUncertainty(rows);
  // Beads come first: they can hold most rows, and so set the median uncertainty.
  if (is_movie) LeaveOutBeads(recording);
  Report(RemoveFailedFits(rows),
         Text("with an uncertainty over ", kLargestUncertainty, " times the median"));
  if (!is_movie) return;
  // Nearly all pairs of fits to one spot, and well below what a microscope can resolve.
  const double radius =
      table_.Find(Role::kUncertainty) ? Rounded(std::min(5 * MedianUncertainty(rows), 120.0)) : 80;
  Report(RemoveDoubleDetections(recording, radius, runner_),
         Text("within ", radius,
              " nm of another in the same frame. There are too many for chance, so spots seem to "
              "have been detected twice. The more precise of each pair was kept"));
}

void Screening::CheckRegion(const Recording& recording) const {
  for (const auto& [side, most] : kDensityLimits) {
    if (const auto square = OverfullSquare(recording.localizations, side, most))
      FailForCrowd(table_, *square, side, Text("; the limit is ", most));
  }
  const bool beads_show_it = bead_drift_ > kHarmlessDrift;
  const double drift = beads_show_it || recording.frames() < kShortestMovie
                           ? bead_drift_
                           : DriftOfStructures(recording, runner_).value_or(0);
  if (drift <= kHarmlessDrift) return;
  warnings_.push_back(Text(
      "The sample seems to drift: ", beads_show_it ? "the spots that stay lit" : "its structures",
      " move by about ", Rounded(drift, beads_show_it ? 2 : 1),
      " nm during the recording. Drift smears clusters and can split molecules. Correct it first, "
      "as with ThunderSTORM's Drift correction."));
}

}  // namespace unblink
