#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <Eigen/Core>

#include "base/runner.h"

namespace unblink {

// Adds up add(begin, end, sums) over short ranges of the items, on all threads but always in the
// same order.
template <class Add>
Eigen::ArrayXXd SumOverRanges(std::size_t items, Eigen::Index rows, Eigen::Index columns,
                              Runner& runner, const Add& add) {
  constexpr std::size_t kRange = 256;
  const std::size_t parts = std::clamp<std::size_t>(items / 1000, 1, 64);
  std::vector<Eigen::ArrayXXd> sums(parts);
  runner.ForEach(parts, [&](std::size_t part) {
    // Made by its own thread, so that two threads' small sums do not share a cache line.
    Eigen::ArrayXXd own = Eigen::ArrayXXd::Zero(rows, columns);
    const std::size_t end = items * (part + 1) / parts;
    for (std::size_t begin = items * part / parts; begin < end; begin += kRange) {
      runner.CheckCancel();
      add(begin, std::min(begin + kRange, end), own);
    }
    sums[part] = std::move(own);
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
