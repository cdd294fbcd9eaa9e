#include "numerics/parallel_sum.h"

#include <gtest/gtest.h>

namespace unblink {
namespace {

TEST(SumOverItems, TakesEachItemOnceAndRoundsAlikeOnAnyThreads) {
  const auto sum_on = [](int threads, std::size_t items) {
    Runner runner({}, threads);
    return SumOverItems(items, 2, 1, runner, [](std::size_t item, Eigen::ArrayXXd& sums) {
      sums(0) += static_cast<double>(item + 1);
      sums(1) += 1 / static_cast<double>(item + 1);
    });
  };
  for (const std::size_t items : {0, 1, 257, 2001, 100'003}) {
    const Eigen::ArrayXXd sums = sum_on(3, items);
    EXPECT_EQ(2 * sums(0), items * (items + 1));
    EXPECT_EQ(sums(1), sum_on(1, items)(1));
  }
}

}  // namespace
}  // namespace unblink
