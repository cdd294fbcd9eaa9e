#include "drift/bursts.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "data/frame_search.h"

namespace unblink {
namespace {

// In variances of a step. One molecule takes a longer one with a chance of exp(-7).
constexpr double kSquaredStepReach = 14;
// A judgement, which bridges one missed frame.
constexpr Frame kLongestFrameStep = 2;

// For each row, the nearest of the frames just before that could be of its molecule, or else
// itself.
std::vector<std::uint32_t> Predecessors(const Recording& recording, double scale, Runner& runner) {
  const std::vector<Localization>& rows = recording.localizations;
  const FrameSearch search(rows);
  std::vector<std::uint32_t> predecessors(rows.size());
  runner.ForEachItem(rows.size(), [&](std::size_t i) {
    const Localization& row = rows[i];
    const double radius = std::sqrt(2 * kSquaredStepReach) * scale *
                          std::max(row.uncertainty, recording.median_uncertainty);
    std::pair nearest(kSquaredStepReach * scale * scale, static_cast<std::uint32_t>(i));
    for (Frame step = 1; step <= kLongestFrameStep && nearest.second == i; ++step) {
      search.ForSomeWithin(row.frame - step, row, radius, [&](std::uint32_t j, double squared) {
        nearest = std::min(nearest, std::pair(squared / PairVariance(row, rows[j]), j));
      });
    }
    predecessors[i] = nearest.second;
  });
  return predecessors;
}

// Until the burst is complete, its variance is that which is stated.
void Add(const Localization& row, double z, Burst& burst) {
  const double own = row.uncertainty * row.uncertainty;
  const double share = burst.variance / (burst.variance + own);
  burst.x = std::lerp(burst.x, row.x, share);
  burst.y = std::lerp(burst.y, row.y, share);
  burst.z += share * (z - burst.z);
  burst.time = std::lerp(burst.time, row.frame, share);
  burst.variance = share * own;
  burst.last = row.frame;
}

}  // namespace

std::vector<Burst> FindBursts(const Recording& recording, const RowFacts& facts, Frame longest,
                              Runner& runner) {
  std::vector<std::uint32_t> burst_of = Predecessors(recording, facts.error_scale, runner);
  std::vector<Burst> bursts;
  for (std::uint32_t i = 0; i < burst_of.size(); ++i) {
    const Localization& row = recording.localizations[i];
    const double z =
        facts.depths.empty() ? std::numeric_limits<double>::quiet_NaN() : facts.depths[row.row];
    const std::uint32_t before = burst_of[i];
    if (before != i && row.frame - bursts[burst_of[before]].first < longest) {
      burst_of[i] = burst_of[before];
      Add(row, z, bursts[burst_of[i]]);
    } else {
      burst_of[i] = static_cast<std::uint32_t>(bursts.size());
      bursts.push_back({{row.x, row.y},
                        z,
                        row.uncertainty * row.uncertainty,
                        static_cast<double>(row.frame),
                        row.frame,
                        row.frame,
                        facts.is_bead[row.row]});
    }
  }
  for (Burst& burst : bursts) burst.variance *= facts.error_scale * facts.error_scale;
  std::ranges::stable_sort(bursts, {}, &Burst::time);
  return bursts;
}

std::vector<std::uint32_t> SampleOfBursts(std::span<const Burst> bursts, std::size_t most) {
  std::array<std::size_t, 2> counts{};  // Of the sample's own bursts, and of those of beads.
  for (const Burst& burst : bursts) ++counts[burst.is_bead ? 1 : 0];
  std::vector<std::uint32_t> sample;
  for (std::uint32_t i = 0; i < bursts.size(); ++i) {
    if (i % (1 + counts[bursts[i].is_bead ? 1 : 0] / most) == 0) sample.push_back(i);
  }
  return sample;
}

}  // namespace unblink
