// What the tests and the intervals of orientations share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "orientation/oriented_pattern.h"
#include "summary/envelope.h"

namespace unblink {

struct MonteCarloSettings {
  int simulations = 0;
  CurveOrder order = CurveOrder::kExtremeRankLength;
  std::uint64_t seed = 0;
};

// A function of the data, with the median and the global envelope of the simulations.
struct TestedFunction {
  Eigen::ArrayXd estimate;
  Eigen::ArrayXd theory;
  Eigen::ArrayXd low;
  Eigen::ArrayXd high;
};

// Of so many rows of `curves`, which are as for GlobalEnvelope.
TestedFunction PartOfTest(const Eigen::ArrayXXd& curves, const Envelope& envelope,
                          Eigen::Index first, Eigen::Index rows);

// The p-value, within the p-interval if the order has one.
struct PValue {
  double value = 1;
  double lowest = 1;
};
PValue PValueOf(const Envelope& envelope, CurveOrder order);

// As std::shuffle, but the same on every platform.
template <class Item>
std::vector<Item> Shuffled(std::vector<Item> items, Random& random) {
  for (std::size_t left = items.size(); left > 1; --left)
    std::swap(items[left - 1], items[random() % left]);
  return items;
}

// Few values show too little spread. This is a little over Student's 97.5% point, relative to the
// normal one.
inline double StudentWidening(Eigen::Index values) {
  return 1 + 1.9 / static_cast<double>(values - 1);
}

// Compact parts of a pattern with equally many points. Orientations within one may depend on each
// other in any way, so intervals come from drawing whole tiles with replacement.
struct Tiles {
  static constexpr int kResamples = 400;

  Tiles(std::span<const OrientedPoint> points, int dimensions);

  // How often each tile is drawn in this resample.
  Eigen::VectorXd Resample(std::uint64_t seed, std::uint64_t index) const;
  double Widening() const { return StudentWidening(count); }

  Eigen::Index count = 0;
  std::vector<Eigen::Index> of_point;
};

double StandardDeviation(std::span<const double> values);

}  // namespace unblink
