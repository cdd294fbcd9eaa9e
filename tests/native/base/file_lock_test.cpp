#include "base/file_lock.h"

#include <atomic>
#include <fstream>
#include <thread>

#include <gtest/gtest.h>

#include "base/runner.h"
#include "support/temporary_folder.h"

namespace unblink {
namespace {

TEST(FileLock, TakesOverALeftFileAndLeavesNone) {
  const TemporaryFolder folder;
  std::ofstream(folder.path() / "lock") << "of a process that was killed";
  {
    FileLock first(folder.path() / "lock");
    FileLock second(folder.path() / "lock");
    EXPECT_TRUE(first.TryTake());
    EXPECT_FALSE(second.TryTake());
    first.Release();
    EXPECT_TRUE(second.TryTake());
  }
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

TEST(FileLock, HasOneHolderAtATime) {
  const TemporaryFolder folder;
  std::atomic<int> holders = 0;
  Runner({}, 4).ForEach(400, [&](std::size_t) {
    FileLock lock(folder.path() / "lock");
    while (!lock.TryTake()) std::this_thread::yield();
    EXPECT_EQ(++holders, 1);
    std::this_thread::yield();
    --holders;
  });
}

}  // namespace
}  // namespace unblink
