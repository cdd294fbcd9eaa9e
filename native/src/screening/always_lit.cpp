#include "screening/always_lit.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "geometry/neighbor_search.h"
#include "numerics/statistics.h"
#include "screening/crowding.h"
#include "screening/leave_out.h"
#include "screening/long_tracks.h"
#include "screening/one_emitter.h"

namespace unblink {
namespace {

using Rows = std::vector<Localization>;
using Members = std::vector<std::uint32_t>;

// The numbers in this file are judgements, unless they say otherwise. Looser limits find more
// beads, and take more busy clusters for beads. docs/screening.md gives the rate of false alarms.

// A place that is lit in this share of the frames, and in this many, is a bead unless its
// localizations overlap as those of a busy cluster do.
constexpr double kLeastLitShare = 0.5;
constexpr double kLeastLitFrames = 100;
// It is one even then, as a bead may be localized twice, if half of them lie within this share of
// the spot's radius. A fiber through the spot has a half.
constexpr double kCompactShare = 0.35;
// If the errors are too wide for the radius, nothing within it tells a knot of fibers from one
// emitter. A place that is lit less often must then hold so many times the rows of the ring around
// it, out to twice its radius. A fiber has as many in the ring as in the place.
constexpr double kLeastContrast = 2;

// A spot's radius holds nearly all localizations of one emitter, and allows for a little drift.
constexpr double kLeastSpotRadius = 80;  // In nm.
constexpr double kSpotRadiusInUncertainties = 4;
// In nm. A bead is bright however dim the molecules are, and a wider spot takes in whole fibers.
constexpr double kLargestSpotRadius = 120;
// Steps that move a spot's centre to the median of the rows around it.
constexpr int kCentringSteps = 3;
// In median distances from the centre. Derived: 4 hold all but 2^-16 of a Gaussian spot.
constexpr double kRemovalRadius = 4;

// In a merged table, a bead in few rows does no harm. Its detections add up to about the number of
// frames, and many more than that must come from several emitters.
constexpr double kFewestMergedRows = 20;
constexpr double kLeastMergedShare = 0.7;
constexpr double kLargestMergedShare = 1.1;

// A bead's movement is measured between the medians of consecutive parts of its rows. Long parts
// average out the position error, and many parts follow the path.
constexpr std::size_t kShortestPart = 50;
constexpr std::size_t kMostParts = 20;

template <class Measure>
double Median(const Rows& rows, std::span<const std::uint32_t> members, const Measure& measure) {
  std::vector<double> values;
  values.reserve(members.size());
  for (const std::uint32_t i : members) values.push_back(std::invoke(measure, rows[i]));
  return Quantile(std::move(values), 0.5);
}

Point Middle(const Rows& rows, std::span<const std::uint32_t> members) {
  return {Median(rows, members, &Point::x), Median(rows, members, &Point::y)};
}

// The median distance from `centre`.
double Spread(const Rows& rows, std::span<const std::uint32_t> members, const Point& centre) {
  return std::sqrt(
      Median(rows, members, [&](const Point& p) { return SquaredDistance(p, centre); }));
}

// Keeps one member for each frame.
Members FirstOfEachFrame(const Rows& rows, Members in_order) {
  const auto repeated =
      std::ranges::unique(in_order, {}, [&](std::uint32_t i) { return rows[i].frame; });
  in_order.erase(repeated.begin(), repeated.end());
  return in_order;
}

double LitFrames(const Rows& rows, const Members& in_order, const Column::Numbers& detections) {
  double frames = 0;
  for (const std::uint32_t i : FirstOfEachFrame(rows, in_order))
    frames += detections.empty() ? 1 : std::max(1.0, detections[rows[i].row]);
  return frames;
}

double Movement(const Rows& rows, const Members& in_order) {
  const std::size_t parts = std::clamp<std::size_t>(in_order.size() / kShortestPart, 1, kMostParts);
  const std::size_t size = in_order.size() / parts;
  std::vector<Point> places;
  double farthest = 0;
  for (std::size_t part = 0; part < parts; ++part) {
    const Point place = Middle(rows, std::span(in_order).subspan(part * size, size));
    for (const Point& earlier : places)
      farthest = std::max(farthest, SquaredDistance(place, earlier));
    places.push_back(place);
  }
  return std::sqrt(farthest);
}

// Places with at least `least` rows, for which is_bead(members, rows in the ring around) holds.
template <class IsBead>
std::vector<Members> FixedSpots(const Rows& rows, double radius, double least,
                                const IsBead& is_bead, Runner& runner) {
  // A spot may lie across four squares.
  const std::vector<CrowdedSquare> starts = CrowdedSquares(rows, 2 * radius, least / 4);
  if (starts.empty()) return {};
  const NeighborSearch search(rows, radius);
  std::vector<bool> taken(rows.size());
  const auto near = [&](const Point& centre, double reach) {
    Members found;
    search.ForEachWithin(centre, reach, [&](std::uint32_t i, double) {
      if (!taken[i]) found.push_back(i);
    });
    std::ranges::sort(found);
    return found;
  };
  std::vector<Members> spots;
  for (const Point& start : starts) {
    runner.CheckCancel();
    Point centre = start;
    Members members = near(centre, 2 * radius);
    for (int step = 0; step < kCentringSteps && static_cast<double>(members.size()) >= least / 4;
         ++step) {
      centre = Middle(rows, members);
      members = near(centre, radius);
    }
    if (static_cast<double>(members.size()) < least ||
        !is_bead(members, near(centre, 2 * radius).size() - members.size()))
      continue;
    const double spread = Spread(rows, members, centre);
    spots.push_back(near(centre, std::max(radius, kRemovalRadius * spread)));
    for (const std::uint32_t i : spots.back()) taken[i] = true;
  }
  return spots;
}

// Groups that share a row, such as the pieces of a broken track, are one spot.
std::vector<Members> JoinOverlapping(const std::vector<Members>& groups, std::size_t rows) {
  const std::size_t none = groups.size();
  std::vector<std::size_t> leader(groups.size());
  const auto leader_of = [&](std::size_t group) {
    while (leader[group] != group) group = leader[group];
    return group;
  };
  std::vector<std::size_t> owner(rows, none);
  for (std::size_t group = 0; group < groups.size(); ++group) {
    leader[group] = group;
    for (const std::uint32_t i : groups[group]) {
      if (owner[i] != none) leader[leader_of(owner[i])] = group;
      owner[i] = group;
    }
  }
  std::vector<Members> joined(groups.size());
  for (std::uint32_t i = 0; i < rows; ++i) {
    if (owner[i] != none) joined[leader_of(owner[i])].push_back(i);
  }
  std::erase_if(joined, [](const Members& members) { return members.empty(); });
  return joined;
}

// Following tracks finds a bead that drifts or fades. Counting at fixed places finds a bead that
// flickers, whose track would break.
std::vector<Members> BeadsOfRawRows(const Recording& recording, double radius, Runner& runner) {
  const Rows& rows = recording.localizations;
  const double sure = std::max(kLeastLitShare * recording.frames(), kLeastLitFrames);
  const double least = std::min(sure, std::max(kDimmestBead * recording.frames(), kBriefestBead));
  const auto is_bead = [&](const Members& members, std::size_t around) {
    const Members track = FirstOfEachFrame(rows, members);
    const auto lit = static_cast<double>(track.size());
    const double shared = static_cast<double>(members.size()) / lit - 1;
    const double share = lit / recording.frames();
    if (lit >= sure && (SeldomOverlaps(share, shared) ||
                        Spread(rows, members, Middle(rows, members)) < kCompactShare * radius))
      return true;
    const bool is_blurred = kSpotRadiusInUncertainties * recording.median_uncertainty > radius;
    if (is_blurred && lit < kLeastContrast * static_cast<double>(around)) return false;
    return lit >= least && IsOneEmitter(recording, track, shared);
  };
  std::vector<Members> groups = LongTracks(recording, radius, sure, runner);
  for (Members& spot : FixedSpots(rows, radius, least, is_bead, runner))
    groups.push_back(std::move(spot));
  return groups;
}

// Merging hides whether molecules overlapped, so a bead must be lit in most frames to be told from
// a busy cluster.
std::vector<Members> BeadsOfMergedRows(const Recording& recording, double radius,
                                       const Column::Numbers& detections, Runner& runner) {
  const auto is_bead = [&](const Members& members, std::size_t /*around*/) {
    const double share =
        LitFrames(recording.localizations, members, detections) / recording.frames();
    return share >= kLeastMergedShare && share <= kLargestMergedShare;
  };
  return FixedSpots(recording.localizations, radius, kFewestMergedRows, is_bead, runner);
}

}  // namespace

std::vector<LitSpot> RemoveAlwaysLitSpots(Recording& recording, const Column::Numbers& detections,
                                          Runner& runner) {
  if (recording.frames() < kLeastLitFrames) return {};
  Rows& rows = recording.localizations;
  const double radius = std::clamp(kSpotRadiusInUncertainties * recording.median_uncertainty,
                                   kLeastSpotRadius, kLargestSpotRadius);
  const std::vector<Members> groups =
      detections.empty() ? BeadsOfRawRows(recording, radius, runner)
                         : BeadsOfMergedRows(recording, radius, detections, runner);
  if (groups.empty()) return {};

  std::vector<LitSpot> spots;
  std::vector<bool> is_lit(rows.size());
  for (const Members& members : JoinOverlapping(groups, rows.size())) {
    spots.push_back({Middle(rows, members),
                     std::min(1.0, LitFrames(rows, members, detections) / recording.frames()),
                     members.size(), Movement(rows, members)});
    for (const std::uint32_t i : members) is_lit[i] = true;
  }
  LeaveOut(rows, [&](std::size_t i) -> bool { return is_lit[i]; });
  std::ranges::stable_sort(spots, std::greater(), &LitSpot::lit_share);
  return spots;
}

}  // namespace unblink
