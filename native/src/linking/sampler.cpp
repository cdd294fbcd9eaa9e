#include "linking/sampler.h"

#include <algorithm>
#include <map>
#include <utility>

#include "base/random.h"
#include "linking/moves.h"
#include "linking/split_merge.h"

namespace unblink {
namespace {

// Along each side. A judgement: larger tiles leave fewer molecules across an edge, and smaller
// tiles share the work better between threads.
constexpr int kSquaresPerTile = 3;

void TrySplitOrMerge(BlinkIndex blink, const Candidates& candidates,
                     std::span<const std::int32_t> owner, SplitMerge& split_merge, Random& random) {
  if (candidates.All(blink).empty()) return;
  const BlinkIndex partner = AnyOf(candidates.All(blink), random);
  if (owner[partner] == owner[blink]) split_merge.Try(blink, partner);
}

}  // namespace

// With three diagonal shifts, every spot lies well inside a tile in at least one tiling.
Sampler::Sampler(const Blinks& blinks, double median_uncertainty, bool splits_and_merges,
                 std::uint64_t seed, Runner& runner)
    : blinks_(blinks),
      splits_and_merges_(splits_and_merges),
      seed_(seed),
      partition_(blinks, median_uncertainty),
      owner_(blinks.blinks.size()),
      schedules_(blinks.blinks.size()) {
  for (int shift = 0; Tiling& tiling : tilings_) tiling = Tile(blinks, shift++, runner);
}

Sampler::Tiling Sampler::Tile(const Blinks& blinks, int shift, Runner& runner) {
  std::map<std::pair<std::int64_t, std::int64_t>, std::vector<BlinkIndex>> by_place;
  for (const GridSquare& square : blinks.grid_squares) {
    std::vector<BlinkIndex>& tile = by_place[{(square.row + shift) / kSquaresPerTile,
                                              (square.column + shift) / kSquaresPerTile}];
    for (BlinkIndex blink = square.begin; blink < square.end; ++blink) tile.push_back(blink);
  }
  Tiling tiling{{}, std::vector<std::int32_t>(blinks.blinks.size())};
  for (auto& [place, tile] : by_place) tiling.tiles.push_back(std::move(tile));
  runner.ForEach(tiling.tiles.size(), [&](std::size_t index) {
    std::vector<BlinkIndex>& tile = tiling.tiles[index];
    std::ranges::stable_sort(tile, {},
                             [&](BlinkIndex blink) { return blinks.blinks[blink].first; });
    for (const BlinkIndex blink : tile)
      tiling.tile_of_blink[blink] = static_cast<std::int32_t>(index);
  });
  return tiling;
}

void Sampler::AssignOwners(const Tiling& tiling, Runner& runner) {
  runner.ForEachItem(owner_.size(), [&](std::size_t index) {
    const auto head = static_cast<BlinkIndex>(index);
    if (partition_.previous(head) != kNoBlink) return;
    std::int32_t tile = tiling.tile_of_blink[head];
    for (BlinkIndex blink = head; blink != kNoBlink; blink = partition_.next(blink)) {
      if (tiling.tile_of_blink[blink] != tile) tile = -1;
    }
    for (BlinkIndex blink = head; blink != kNoBlink; blink = partition_.next(blink)) {
      owner_[blink] = tile;
    }
  });
}

void Sampler::Sweep(const LinkWeights& weights, const Candidates& candidates, Runner& runner) {
  // In frames. A judgement: sweeps that move single blinks alternate with sweeps that move bursts,
  // whose gaps range from a missed frame to a long dark time.
  constexpr std::array<Frame, 8> kLongestGaps = {0, 1, 0, 4, 0, 20, 0, 100};
  const Frame longest_gap = kLongestGaps[sweeps_ % kLongestGaps.size()];
  const Tiling& tiling = tilings_[sweeps_ % tilings_.size()];
  AssignOwners(tiling, runner);
  const std::size_t in_a_row =
      std::clamp<std::size_t>(tiling.tiles.size() / (32 * runner.threads()), 1, 8);
  runner.ForEachInChunks(tiling.tiles.size(), in_a_row, [&](std::size_t index) {
    const auto tile = static_cast<std::int32_t>(index);
    Random random = RandomStream(seed_, Stream::kLinkingSweep, {sweeps_, index});
    Moves moves(partition_, blinks_.blinks, weights, candidates, owner_, tile, random);
    SplitMerge split_merge(partition_, weights, random);
    for (const BlinkIndex blink : tiling.tiles[index]) {
      if (blink % 1024 == 0) runner.CheckCancel();
      if (owner_[blink] != tile) continue;
      // One draw serves the three schedules, with 16 bits for each.
      std::uint64_t random_bits = random();
      const auto try_if_due = [&](VisitSchedule& schedule, const auto& move) {
        random_bits >>= 16U;
        if (!schedule.IsDue(static_cast<std::uint16_t>(random_bits))) return;
        const double change = move();
        if (!is_frozen_) schedule.Learn(change);
      };
      Schedules& own = schedules_[blink];
      try_if_due(own.tail, [&] { return moves.MoveTail(blink); });
      try_if_due(longest_gap > 0 ? own.burst : own.blink,
                 [&] { return moves.MoveBurst(blink, longest_gap); });
      try_if_due(own.swap, [&] { return moves.SwapTails(blink); });
      if (splits_and_merges_) TrySplitOrMerge(blink, candidates, owner_, split_merge, random);
    }
  });
  ++sweeps_;
}

}  // namespace unblink
