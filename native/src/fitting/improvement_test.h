// A parametric bootstrap test of whether a rival model fits the pairs better than chance explains.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

#include "fitting/resampling.h"

namespace unblink {

// A family that is held to be true, and its fit to the data.
struct NullModel {
  ModelFamily family;
  PointModel model;
};

struct ImprovementTest {
  double p_value = 1;  // From the simulations that could be fitted, and from no others.
  // The simulations were stopped, as the data gain far more than any of them. The p-value is then
  // only the lowest that so few can give.
  bool is_beyond_simulations = false;

  // At the level of 1%, the lowest that 99 simulations reach. Clusters are claimed only if they are
  // sure, and of several models the best is picked after the fact.
  bool IsSignificant() const { return is_beyond_simulations || p_value <= 0.01; }
};

// A p-value that users will see needs all simulations. A plain decision may stop sooner.
enum class TestFor : std::uint8_t { kDecision, kPValue };

// The gain in fit of simulation number i, or nothing if it cannot be fitted.
using SimulatedGain = std::function<std::optional<double>(std::size_t i)>;

// Ranks a gain among simulated ones. One that cannot be fitted is replaced by another, as the data
// could be. Empty if over half of them cannot.
std::optional<ImprovementTest> RankGain(double observed, const SimulatedGain& simulate,
                                        TestFor purpose, Runner& runner);

// With no `null`, the truth is taken to be random points.
std::optional<ImprovementTest> TestImprovement(const Experiment& data, const ModelFamily& rival,
                                               const std::optional<NullModel>& null,
                                               TestFor purpose);

}  // namespace unblink
