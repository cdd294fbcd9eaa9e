#pragma once

#include <span>
#include <vector>

#include "base/runner.h"
#include "data/recording.h"

namespace unblink {

// Rows that follow each other on one spot, at their precision-weighted mean. A bead gives a long
// series of them.
struct Burst : Point {
  double z = 0;         // NaN if its rows have none.
  double variance = 0;  // Of its position along x or y, in nm^2.
  double time = 0;      // Its mean frame.
  Frame first = 0;
  Frame last = 0;
  bool is_bead = false;
};

// What is known of the rows beside their places.
struct RowFacts {
  double error_scale = 1;      // The true error over the stated uncertainty.
  std::vector<bool> is_bead;   // For each row of the table.
  std::vector<double> depths;  // Their z, or empty.
};

// In the order of their times. None lasts over `longest` frames, so that it cannot hide drift.
std::vector<Burst> FindBursts(const Recording& recording, const RowFacts& facts, Frame longest,
                              Runner& runner);

// The indices of about `most` of the bursts, spread evenly over time, and of about as many
// of those of beads.
std::vector<std::uint32_t> SampleOfBursts(std::span<const Burst> bursts, std::size_t most);

}  // namespace unblink
