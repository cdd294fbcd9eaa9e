#include "blinking/always_lit.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/neighbor_search.h"

namespace unblink {
namespace {

constexpr double kLeastLitShare = 0.5;
constexpr double kLeastLitFrames = 100;

// The middles of the squares that hold at least `least` localizations.
std::vector<Point> CrowdedSquares(const Recording& recording, double side, double least) {
  std::vector<std::pair<double, double>> squares;
  squares.reserve(recording.localizations.size());
  for (const Localization& l : recording.localizations) {
    squares.emplace_back(std::floor((l.x - recording.window.x0) / side),
                         std::floor((l.y - recording.window.y0) / side));
  }
  std::ranges::sort(squares);
  std::vector<Point> crowded;
  for (auto begin = squares.begin(); begin != squares.end();) {
    const auto end = std::find_if(begin, squares.end(), [&](auto s) { return s != *begin; });
    if (static_cast<double>(end - begin) >= least) {
      crowded.push_back({recording.window.x0 + (begin->first + 0.5) * side,
                         recording.window.y0 + (begin->second + 0.5) * side});
    }
    begin = end;
  }
  return crowded;
}

}  // namespace

std::vector<LitSpot> RemoveAlwaysLitSpots(Recording& recording, Runner& runner) {
  std::vector<Localization>& localizations = recording.localizations;
  const double radius = std::max(80.0, 4 * recording.median_uncertainty);
  const double least = std::max(kLeastLitShare * recording.frames(), kLeastLitFrames);
  // A spot may lie across four squares.
  const std::vector<Point> starts = CrowdedSquares(recording, 2 * radius, least / 4);
  if (starts.empty()) return {};

  const NeighborSearch search(localizations, radius);
  std::vector<bool> removed(localizations.size());
  const auto near = [&](const Point& centre, double reach) {
    std::vector<std::uint32_t> found;
    search.ForEachWithin(centre, reach, [&](std::uint32_t i, double) {
      if (!removed[i]) found.push_back(i);
    });
    return found;
  };
  const auto quantile = [&](const std::vector<std::uint32_t>& members, double share, auto measure) {
    std::vector<double> values;
    values.reserve(members.size());
    for (const std::uint32_t i : members) values.push_back(measure(localizations[i]));
    return Quantile(std::move(values), share);
  };

  std::vector<LitSpot> spots;
  for (Point centre : starts) {
    runner.CheckCancel();
    std::vector<std::uint32_t> members = near(centre, 2 * radius);
    for (int step = 0; step < 3 && !members.empty(); ++step) {
      centre = {quantile(members, 0.5, [](const Point& p) { return p.x; }),
                quantile(members, 0.5, [](const Point& p) { return p.y; })};
      members = near(centre, radius);
    }
    std::ranges::sort(members);
    const auto repeated =
        std::ranges::unique(members, {}, [&](std::uint32_t i) { return localizations[i].frame; });
    members.erase(repeated.begin(), repeated.end());
    const auto lit_frames = static_cast<double>(members.size());
    if (lit_frames < least) continue;
    // Four median distances hold all but 2^-16 of a Gaussian spot.
    const double spread = std::sqrt(
        quantile(members, 0.5, [&](const Point& p) { return SquaredDistance(p, centre); }));
    members = near(centre, std::max(radius, 4 * spread));
    for (const std::uint32_t i : members) removed[i] = true;
    spots.push_back({centre, lit_frames / recording.frames(), members.size()});
  }

  std::size_t kept = 0;
  for (std::size_t i = 0; i < localizations.size(); ++i) {
    if (!removed[i]) localizations[kept++] = localizations[i];
  }
  localizations.resize(kept);
  return spots;
}

}  // namespace unblink
