#include "screening/always_lit.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "geometry/neighbor_search.h"
#include "screening/crowding.h"
#include "screening/leave_out.h"
#include "screening/long_tracks.h"

namespace unblink {
namespace {

using Rows = std::vector<Localization>;
using Members = std::vector<std::uint32_t>;

constexpr double kLeastLitShare = 0.5;
constexpr double kLeastLitFrames = 100;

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

double CountFrames(const Rows& rows, const Members& in_order) {
  double frames = 0;
  for (std::size_t k = 0; k < in_order.size(); ++k) {
    if (k == 0 || rows[in_order[k]].frame != rows[in_order[k - 1]].frame) ++frames;
  }
  return frames;
}

double Movement(const Rows& rows, const Members& in_order) {
  constexpr std::size_t kShortestPart = 50;
  const std::size_t parts = std::clamp<std::size_t>(in_order.size() / kShortestPart, 1, 20);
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

// Places that are lit in `least` frames, however often they go dark in between.
std::vector<Members> FixedSpots(const Rows& rows, double radius, double least, Runner& runner) {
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
    for (int step = 0; step < 3 && static_cast<double>(members.size()) >= least / 4; ++step) {
      centre = Middle(rows, members);
      members = near(centre, radius);
    }
    if (CountFrames(rows, members) < least) continue;
    // Four median distances hold all but 2^-16 of a Gaussian spot.
    const double spread = std::sqrt(
        Median(rows, members, [&](const Point& p) { return SquaredDistance(p, centre); }));
    spots.push_back(near(centre, std::max(radius, 4 * spread)));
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

}  // namespace

std::vector<LitSpot> RemoveAlwaysLitSpots(Recording& recording, Runner& runner) {
  Rows& rows = recording.localizations;
  const double radius = std::max(80.0, 4 * recording.median_uncertainty);
  const double least = std::max(kLeastLitShare * recording.frames(), kLeastLitFrames);
  if (recording.frames() < least) return {};
  // Each way finds what the other cannot: a bead that drifts or fades, and one that flickers.
  std::vector<Members> groups = LongTracks(recording, radius, least, runner);
  for (Members& spot : FixedSpots(rows, radius, least, runner)) groups.push_back(std::move(spot));
  if (groups.empty()) return {};

  std::vector<LitSpot> spots;
  std::vector<bool> is_lit(rows.size());
  for (const Members& members : JoinOverlapping(groups, rows.size())) {
    spots.push_back({Middle(rows, members), CountFrames(rows, members) / recording.frames(),
                     members.size(), Movement(rows, members)});
    for (const std::uint32_t i : members) is_lit[i] = true;
  }
  LeaveOut(rows, [&](std::size_t i) -> bool { return is_lit[i]; });
  std::ranges::stable_sort(spots, std::greater(), &LitSpot::lit_share);
  return spots;
}

}  // namespace unblink
