#pragma once

#include <cstddef>
#include <vector>

namespace unblink {

// How much work linking does. More of each lowers the Monte Carlo error, and takes longer. All
// numbers are judgements, and docs/accuracy.md gives the accuracy that they reach together.
struct RunPlan {
  int warm_up_sweeps = 6;        // To get away from the start, where every blink is alone.
  int rounds = 18;               // Of drawing partitions and refitting the model.
  int rounds_of_held_label = 0;  // At first, while the partitions would only spoil a good label.
  int draws_per_round = 3;
  int sweeps_per_draw = 1;
  // Densities are slow to estimate, and are updated after these rounds. Empty means after all.
  std::vector<int> rounds_of_densities;
  // The candidates are listed again after these rounds, once the model has moved from its start.
  std::vector<int> rounds_of_candidates = {3, 9};
  double least_odds = 1e-3;  // Of a candidate's link, against the blink beginning a new molecule.
  bool spares_sure_moves = false;  // As in SweepRule.
  int samples = 48;                // The partitions on which the molecules rest.
  int sweeps_per_sample = 2;
  int samples_per_tally = 1;

  int Sweeps() const {
    return warm_up_sweeps + rounds * draws_per_round * sweeps_per_draw +
           samples * sweeps_per_sample;
  }
  // From here on the model moves only part of the way, which averages out single partitions.
  int FirstDampedRound() const { return rounds / 2; }
};

inline RunPlan PlanWithoutPilot(std::size_t blinks) {
  constexpr std::size_t kBlinksForOneDraw = 50'000;
  if (blinks < kBlinksForOneDraw) return {};
  return {.draws_per_round = 1,
          .sweeps_per_draw = 3,
          .rounds_of_densities = {0, 1, 3, 5, 7, 9, 11, 13, 15, 17}};
}

// A pilot run has only to fit the label, and to tell its kind.
inline RunPlan PlanOfPilot() {
  return {.draws_per_round = 1,
          .sweeps_per_draw = 2,
          .rounds_of_densities = {0, 2, 5, 8, 11, 14},
          .samples = 8,
          .sweeps_per_sample = 1};
}

// The label is then nearly right from the start, and sums over so many molecules vary little. The
// many bursts of a whole spot take longer to come together.
inline RunPlan PlanAfterPilot(bool links_whole_spots) {
  RunPlan plan{.warm_up_sweeps = 4,
               .rounds = 10,
               .rounds_of_held_label = 3,
               .draws_per_round = 1,
               .rounds_of_densities = {0, 2, 5},
               .rounds_of_candidates = {},
               .least_odds = 1e-2,
               .spares_sure_moves = true,
               .samples = 64,
               .sweeps_per_sample = 1,
               .samples_per_tally = 4};
  if (links_whole_spots) {
    plan.rounds = 18;
    plan.sweeps_per_draw = 2;
    plan.rounds_of_densities = {0, 2, 5, 8, 11};
    plan.least_odds = RunPlan().least_odds;
  }
  return plan;
}

}  // namespace unblink
