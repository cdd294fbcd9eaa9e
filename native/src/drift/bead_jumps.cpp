#include "drift/bead_jumps.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace unblink {
namespace {

// Judgements. Two bursts are on one place within so many nm, and so many standard errors more.
constexpr double kWobble = 10;
constexpr double kStandardErrors = 4;
// Each offset costs a pass over all pairs. Those beyond come up once the first are taken out.
constexpr std::size_t kMostOffsets = 6;

struct Sighting : Point {
  double time = 0;
  double variance = 0;
};

bool AreOnOnePlace(const Sighting& a, const Sighting& b) {
  return SquaredDistance(a, b) <
         std::pow(kWobble + kStandardErrors * std::sqrt(a.variance + b.variance), 2);
}

}  // namespace

std::vector<Point> JumpsOfBeads(std::span<const Burst> bursts, std::span<const Point> places,
                                double window, Runner& runner) {
  std::vector<Sighting> beads;
  for (std::size_t i = 0; i < bursts.size(); ++i) {
    if (bursts[i].is_bead) beads.push_back({places[i], bursts[i].time, bursts[i].variance});
  }
  const auto from = [&](double time) {
    return std::ranges::lower_bound(beads, time, {}, &Sighting::time);
  };
  const auto is_seen_in = [](std::span<const Sighting> others, const Sighting& own) {
    return std::ranges::any_of(others, [&](const Sighting& s) { return AreOnOnePlace(s, own); });
  };
  std::vector<Point> offsets;
  for (auto late = beads.begin(); late != beads.end() && offsets.size() < kMostOffsets; ++late) {
    runner.CheckCancel();
    const std::span<const Sighting> before(from(late->time - window), late);
    const std::span<const Sighting> after(late + 1, from(late->time + window));
    if (is_seen_in(before, *late) || !is_seen_in(after, *late)) continue;
    std::pair<double, Point> nearest(std::numeric_limits<double>::infinity(), {});
    for (const Sighting& early : before) {
      if (SquaredDistance(early, *late) < nearest.first && !is_seen_in(after, early))
        nearest = {SquaredDistance(early, *late), {late->x - early.x, late->y - early.y}};
    }
    if (std::isfinite(nearest.first)) offsets.push_back(nearest.second);
  }
  return offsets;
}

}  // namespace unblink
