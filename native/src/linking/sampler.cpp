#include "linking/sampler.h"

#include <algorithm>
#include <atomic>
#include <map>
#include <utility>

#include "base/random.h"
#include "base/warm_cache.h"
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
Sampler::Sampler(const Blinks& blinks, double median_uncertainty, SweepRule rule,
                 std::uint64_t seed, Runner& runner)
    : blinks_(blinks),
      rule_(rule),
      seed_(seed),
      partition_(blinks, median_uncertainty),
      owner_(blinks.blinks.size()),
      is_met_(blinks.blinks.size()),
      schedules_(blinks.blinks.size()) {
  for (int shift = 0; Tiling& tiling : tilings_) tiling = CutIntoTiles(blinks, shift++, runner);
}

Sampler::Tiling Sampler::CutIntoTiles(const Blinks& blinks, int shift, Runner& runner) {
  std::map<std::pair<std::int64_t, std::int64_t>, Tile> by_place;
  for (const GridSquare& square : blinks.grid_squares) {
    by_place[{(square.row + shift) / kSquaresPerTile, (square.column + shift) / kSquaresPerTile}]
        .squares.push_back(square);
  }
  Tiling tiling{{}, std::vector<std::int32_t>(blinks.blinks.size())};
  for (auto& [place, tile] : by_place) tiling.tiles.push_back(std::move(tile));
  runner.ForEach(tiling.tiles.size(), [&](std::size_t index) {
    Tile& tile = tiling.tiles[index];
    for (const GridSquare& square : tile.squares) {
      for (BlinkIndex blink = square.begin; blink < square.end; ++blink) {
        tile.blinks.push_back(blink);
        tiling.tile_of_blink[blink] = static_cast<std::int32_t>(index);
      }
    }
    tile.blinks.shrink_to_fit();
    std::ranges::stable_sort(tile.blinks, {},
                             [&](BlinkIndex blink) { return blinks.blinks[blink].first; });
  });
  return tiling;
}

void Sampler::AssignOwners(const Tiling& tiling, Runner& runner) {
  // Two passes in the order of memory are quicker than walking along the molecules.
  const std::vector<std::int32_t>& tiles = tiling.tile_of_blink;
  std::vector<std::atomic<bool>> straddles(tiles.size());  // By the molecule's head.
  runner.ForEachItem(tiles.size(), [&](std::size_t blink) {
    const BlinkIndex head = partition_.head(static_cast<BlinkIndex>(blink));
    if (tiles[blink] != tiles[head]) straddles[head].store(true, std::memory_order_relaxed);
  });
  runner.ForEachItem(tiles.size(), [&](std::size_t blink) {
    const BlinkIndex head = partition_.head(static_cast<BlinkIndex>(blink));
    owner_[blink] = straddles[head].load(std::memory_order_relaxed) ? -1 : tiles[blink];
  });
}

std::span<const BlinkIndex> Sampler::ListDue(const Tile& tile, VisitSchedule Schedules::* schedule,
                                             const VisitRule& visits, Random& random,
                                             std::span<BlinkIndex> room) const {
  // This has no branch, which would often be mispredicted. One draw serves four blinks.
  std::size_t count = 0;
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < tile.blinks.size(); ++i) {
    bits = i % 4 == 0 ? random() : bits >> 16U;
    room[count] = tile.blinks[i];
    count += (schedules_[tile.blinks[i]].*schedule).IsDue(static_cast<std::uint16_t>(bits), visits)
                 ? 1
                 : 0;
  }
  return room.first(count);
}

void Sampler::SweepTile(const Tile& tile, std::int32_t index, const LinkWeights& weights,
                        const Candidates& candidates, Runner& runner) {
  // In frames. A judgement: sweeps that move single blinks alternate with sweeps that move bursts,
  // whose gaps range from a missed frame to a long dark time.
  constexpr std::array<Frame, 8> kLongestGaps = {0, 1, 0, 4, 0, 20, 0, 100};
  const Frame longest_gap = kLongestGaps[sweeps_ % kLongestGaps.size()];
  for (const GridSquare& square : tile.squares) {
    partition_.Warm(square);
    weights.Warm(square);
    candidates.Warm(square);
    WarmCache(schedules_, square.begin, square.end);
  }
  Random random =
      RandomStream(seed_, Stream::kLinkingSweep, {sweeps_, static_cast<std::uint64_t>(index)});
  Moves moves(partition_, blinks_.blinks, weights, candidates, owner_, is_met_, index, random);
  const VisitRule visits = rule_.spares_sure_moves ? kSparingVisits : kUsualVisits;
  std::vector<BlinkIndex> due(tile.blinks.size());
  const auto try_where_due = [&](VisitSchedule Schedules::* schedule, const auto& move) {
    for (const BlinkIndex blink : ListDue(tile, schedule, visits, random, due)) {
      if (blink % 1024 == 0) runner.CheckCancel();
      if (owner_[blink] != index) continue;
      const double change = move(blink);
      if (!is_frozen_) (schedules_[blink].*schedule).Learn(change, visits);
    }
  };
  const bool takes_turns = rule_.spares_sure_moves && is_frozen_;
  if (!takes_turns || longest_gap == 0)
    try_where_due(&Schedules::tail, [&](BlinkIndex blink) { return moves.MoveTail(blink); });
  try_where_due(longest_gap > 0 ? &Schedules::burst : &Schedules::blink,
                [&](BlinkIndex blink) { return moves.MoveBurst(blink, longest_gap); });
  if (!takes_turns || longest_gap > 0)
    try_where_due(&Schedules::swap, [&](BlinkIndex blink) { return moves.SwapTails(blink); });
  if (!rule_.splits_and_merges) return;
  SplitMerge split_merge(partition_, weights, random);
  for (const BlinkIndex blink : tile.blinks) {
    if (blink % 1024 == 0) runner.CheckCancel();
    if (owner_[blink] == index) TrySplitOrMerge(blink, candidates, owner_, split_merge, random);
  }
}

void Sampler::Sweep(const LinkWeights& weights, const Candidates& candidates, Runner& runner) {
  const Tiling& tiling = tilings_[sweeps_ % tilings_.size()];
  AssignOwners(tiling, runner);
  const std::size_t in_a_row =
      std::clamp<std::size_t>(tiling.tiles.size() / (32 * runner.threads()), 1, 8);
  runner.ForEachInChunks(tiling.tiles.size(), in_a_row, [&](std::size_t index) {
    SweepTile(tiling.tiles[index], static_cast<std::int32_t>(index), weights, candidates, runner);
  });
  ++sweeps_;
}

}  // namespace unblink
