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

TEST(Runner, KeepsItsHelpersThroughManyStepsAndAFailure) {
  Runner runner({}, 4);
  EXPECT_THROW(runner.ForEach(9, [](std::size_t) { throw NumericalError("failed"); }),
               NumericalError);
  std::vector<int> runs(7);
  for (std::size_t step = 0; step < 700; ++step) {
    runner.ForEach(1 + step % runs.size(), [&](std::size_t i) { ++runs[i]; });
  }
  EXPECT_EQ(runs, (std::vector{700, 600, 500, 400, 300, 200, 100}));
}

TEST(Runner, WakesAHelperThatHasGoneToSleep) {
  Runner runner({}, 2);
  for (int step = 0; step < 3; ++step) {
    // Neither task can end unless the other runs at the same time.
    std::atomic<int> begun = 0;
    const auto meet = [&] {
      ++begun;
      while (begun < 2) std::this_thread::yield();
    };
    runner.RunTogether({meet, meet});
    EXPECT_EQ(begun, 2);
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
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
