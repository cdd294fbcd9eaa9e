#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/random.h"
#include "linking/candidates.h"
#include "linking/partition.h"
#include "linking/visit_schedule.h"

namespace unblink {

struct SweepRule {
  bool splits_and_merges = false;  // Adds the move for labels that return many times.
  // Tries moves that seldom change anything less often, and in the end, moves and swaps tails by
  // turns.
  bool spares_sure_moves = false;
};

// Draws partitions of blinks into molecules, in proportion to their likelihood.
//
// The field is cut into tiles that are swept at the same time, each with its own random stream.
// A molecule that crosses a tile's edge rests for that sweep, and the next sweep shifts the edges.
class Sampler {
 public:
  // `blinks` must outlive the sampler.
  Sampler(const Blinks& blinks, double median_uncertainty, SweepRule rule, std::uint64_t seed,
          Runner& runner);

  // Tries every kind of move on the blinks for which it is due.
  void Sweep(const LinkWeights& weights, const Candidates& candidates, Runner& runner);

  // A schedule that follows the partition would bias the draws a little. After this they are exact.
  void FreezeSchedules() { is_frozen_ = true; }

  // Frees all memory but the partition's. No sweep may follow.
  void Finish() {
    tilings_ = {};
    schedules_ = decltype(schedules_)();
    owner_ = decltype(owner_)();
  }

  const Partition& partition() const { return partition_; }
  Partition& partition() { return partition_; }

 private:
  struct Tile {
    std::vector<GridSquare> squares;
    std::vector<BlinkIndex> blinks;  // In time order.
  };
  struct Tiling {
    std::vector<Tile> tiles;
    std::vector<std::int32_t> tile_of_blink;
  };

  struct Schedules {
    VisitSchedule tail;
    VisitSchedule blink;
    VisitSchedule burst;
    VisitSchedule swap;
  };

  static Tiling CutIntoTiles(const Blinks& blinks, int shift, Runner& runner);
  void AssignOwners(const Tiling& tiling, Runner& runner);
  std::span<const BlinkIndex> ListDue(const Tile& tile, VisitSchedule Schedules::* schedule,
                                      const VisitRule& visits, Random& random,
                                      std::span<BlinkIndex> room) const;
  void SweepTile(const Tile& tile, std::int32_t index, const LinkWeights& weights,
                 const Candidates& candidates, Runner& runner);

  const Blinks& blinks_;
  SweepRule rule_;
  std::uint64_t seed_;
  std::uint64_t sweeps_ = 0;
  Partition partition_;
  std::array<Tiling, 3> tilings_;
  std::vector<std::int32_t> owner_;   // The tile that may change each blink in this sweep, or -1.
  std::vector<std::uint8_t> is_met_;  // Room for the moves to work in.
  std::vector<Schedules> schedules_;
  bool is_frozen_ = false;
};

}  // namespace unblink
