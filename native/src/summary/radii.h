#pragma once

#include <algorithm>
#include <cmath>

#include <Eigen/Core>

#include "base/runner.h"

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

// Adds up add(begin, end, sums) over short ranges of the items, on all threads but always in the
// same order.
template <class Add>
Eigen::ArrayXXd SumOverRanges(std::size_t items, Eigen::Index rows, Eigen::Index columns,
                              Runner& runner, const Add& add) {
  constexpr std::size_t kRange = 256;
  const std::size_t parts = std::clamp<std::size_t>(items / 1000, 1, 64);
  std::vector<Eigen::ArrayXXd> sums(parts, Eigen::ArrayXXd::Zero(rows, columns));
  runner.ForEach(parts, [&](std::size_t part) {
    const std::size_t end = items * (part + 1) / parts;
    for (std::size_t begin = items * part / parts; begin < end; begin += kRange) {
      runner.CheckCancel();
      add(begin, std::min(begin + kRange, end), sums[part]);
    }
  });
  for (std::size_t part = 1; part < parts; ++part) sums.front() += sums[part];
  return sums.front();
}

// The same for add(item, sums).
template <class Add>
Eigen::ArrayXXd SumOverItems(std::size_t items, Eigen::Index rows, Eigen::Index columns,
                             Runner& runner, const Add& add) {
  return SumOverRanges(items, rows, columns, runner,
                       [&](std::size_t begin, std::size_t end, Eigen::ArrayXXd& sums) {
                         for (std::size_t item = begin; item < end; ++item) add(item, sums);
                       });
}

}  // namespace unblink
