#include "base/random.h"

#include <cstddef>
#include <cstdint>
#include <set>

#include <gtest/gtest.h>

namespace unblink {
namespace {

// The indices reach past the numbers of the uses, which must not be mistaken for them.
TEST(RandomStream, NoTwoTasksShareTheirNumbers) {
  using enum Stream;
  std::set<std::uint64_t> firsts;
  std::size_t tasks = 0;
  const auto add = [&](Random generator) {
    firsts.insert(generator());
    ++tasks;
  };
  for (const std::uint64_t seed : {0, 1, 101}) {
    for (const Stream use : {kImaging, kProteinPositions, kActivation})
      add(RandomStream(seed, use));
    for (std::uint64_t i = 0; i < 160; ++i) {
      for (const Stream use : {kImprovementTest, kBootstrap, kEnvelope, kMembership})
        add(RandomStream(seed, use, {i}));
      for (std::uint64_t tile = 0; tile < 20; ++tile) {
        for (const Stream use : {kLinkingSweep, kBackgroundDraw})
          add(RandomStream(seed, use, {i, tile}));
      }
    }
  }
  EXPECT_EQ(firsts.size(), tasks);
}

}  // namespace

}  // namespace unblink
