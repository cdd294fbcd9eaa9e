#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linking/blinks.h"

namespace unblink {

// Estimates how some of the blinks are spread over the field. It is a mixture of
// histograms, each with cells twice as wide as the last, up to an even spread. Their weights are
// those that best predict each blink from the others, so an even spread stays even.
class CellMixture {
 public:
  CellMixture(const Recording& recording, std::span<const Blink> blinks);

  // At each blink, the density of the others relative to its mean. Each counts by its weight.
  // `rival` is one more such density for the mixture to draw on, or empty.
  std::vector<float> Relative(std::span<const float> weights,
                              std::span<const float> rival = {}) const;

 private:
  struct Histogram {
    std::vector<std::uint32_t> cells;  // The cell that holds each of the finest cells.
    std::size_t used_cells = 0;
    double cells_in_whole = 0;  // The region's area over that of one cell.
  };

  // Of each blink. Only cells that hold any are numbered.
  std::vector<std::uint32_t> finest_cells_;
  std::vector<Histogram> histograms_;
};

}  // namespace unblink
