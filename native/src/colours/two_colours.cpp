#include "colours/two_colours.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "numerics/statistics.h"

namespace unblink::colours {
namespace {

double MedianSquare(const std::vector<double>& errors) {
  return errors.empty() ? 0 : std::pow(Quantile(errors, 0.5), 2);
}

}  // namespace

double TwoColours::TypicalPairVariance() const {
  return MedianSquare(first.errors) + MedianSquare(partner.errors);
}

double TwoColours::TypicalAxialPairVariance() const {
  return MedianSquare(first.depth_errors) + MedianSquare(partner.depth_errors);
}

std::vector<std::uint8_t> BlocksOf(const std::vector<Point>& points) {
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  const auto part = [](std::span<std::size_t> all, std::size_t which) {
    const std::size_t begin = all.size() * which / kBlocksAcross;
    return all.subspan(begin, all.size() * (which + 1) / kBlocksAcross - begin);
  };
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return points[i].x; });
  std::vector<std::uint8_t> blocks(points.size());
  for (std::size_t column = 0; column < kBlocksAcross; ++column) {
    const std::span<std::size_t> strip = part(order, column);
    std::ranges::stable_sort(strip, {}, [&](std::size_t i) { return points[i].y; });
    for (std::size_t row = 0; row < kBlocksAcross; ++row) {
      for (const std::size_t i : part(strip, row))
        blocks[i] = static_cast<std::uint8_t>(column * kBlocksAcross + row);
    }
  }
  return blocks;
}

}  // namespace unblink::colours
