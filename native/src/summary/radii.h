#pragma once

#include <algorithm>
#include <cmath>

#include <Eigen/Core>

namespace unblink {

// The distances 0, step, 2 step, ... up to `longest`.
struct Radii {
  double longest = 0;
  Eigen::Index steps = 0;

  double step() const { return longest / static_cast<double>(steps); }
  Eigen::ArrayXd values() const { return Eigen::ArrayXd::LinSpaced(steps + 1, 0, longest); }
  // The first radius that is not below `distance`; steps + 1 if there is none.
  Eigen::Index IndexOf(double distance) const {
    // std::ceil is a library call on plain x86-64, so this rounds down from the far end. The margin
    // keeps a distance of just one radius from being rounded past it.
    const double from_end =
        static_cast<double>(steps + 1) + 1e-10 - distance * (static_cast<double>(steps) / longest);
    return static_cast<int>(steps + 1) - static_cast<int>(std::max(0.0, from_end));
  }
};

inline Eigen::ArrayXd RunningSum(Eigen::ArrayXd values) {
  for (Eigen::Index i = 1; i < values.size(); ++i) values[i] += values[i - 1];
  return values;
}

}  // namespace unblink
