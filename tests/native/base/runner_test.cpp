#include "base/runner.h"

#include <algorithm>
#include <vector>

#include <gtest/gtest.h>

#include "unblink/base/error.h"

namespace unblink {
namespace {

TEST(Runner, RunsEachItemOnce) {
  std::vector<int> runs(5000);
  Runner({}, 4).ForEachItem(runs.size(), [&](std::size_t i) { ++runs[i]; });
  EXPECT_EQ(std::ranges::count(runs, 1), 5000);
}

TEST(Runner, PassesOnAFailureFromAnyThread) {
  const auto task = [](std::size_t i) {
    if (i % 7 == 3) throw NumericalError("failed");
  };
  EXPECT_THROW(Runner({}, 4).ForEach(100, task), NumericalError);
}

TEST(Runner, CallsBackOnlyOnItsOwnThreadAndStopsWhenTold) {
  const auto caller = std::this_thread::get_id();
  Runner runner(
      [&](std::string_view, double) {
        EXPECT_EQ(std::this_thread::get_id(), caller);
        return false;
      },
      4);
  const auto wait_for_cancel = [&](std::size_t) {
    while (true) runner.CheckCancel();
  };
  EXPECT_THROW(runner.ForEach(100, wait_for_cancel), Cancelled);
}

}  // namespace
}  // namespace unblink
