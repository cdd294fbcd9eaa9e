#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "models/point_model.h"
#include "numerics/statistics.h"

namespace unblink {

// The fewest bootstrap fits of which the lowest and the highest span about 95%.
inline constexpr std::size_t kFewestRefits = 19;

using ModelQuantity = std::function<double(const PointModel&)>;

// How a quantity varies between the refits to a model's simulations.
struct BootstrapSpread {
  // The percentile interval, stretched to the bias-corrected one on the side where that is wider.
  // It has no width if there are too few refits, or the quantity was fixed.
  Interval interval;
  double relative_bias = 0;
  double relative_error = 0;  // The root mean square.
};

BootstrapSpread SpreadOf(const ModelQuantity& quantity, const PointModel& model,
                         std::span<const PointModel> refits);

// Of two positive quantities whose errors are independent. If `fitted` has no interval, nor has
// this.
Interval Product(const Interval& fitted, const Interval& factor);

}  // namespace unblink
