#pragma once

#include <cstdint>
#include <initializer_list>

#include <boost/random/mersenne_twister.hpp>

namespace unblink {

// Boost's engine and distributions give the same numbers on every platform.
using Random = boost::random::mt19937_64;

// The SplitMix64 finaliser: neighbouring inputs give unrelated outputs.
inline std::uint64_t Scramble(std::uint64_t bits) {
  bits += 0x9E3779B97F4A7C15ULL;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9ULL;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBULL;
  return bits ^ (bits >> 31U);
}

// What the user's seed is used for. Each has its own, so that no two can draw the same numbers. The
// values decide what a seed gives, and stay.
enum class Stream : std::uint8_t {
  kImaging = 1,
  kProteinPositions = 2,
  kActivation = 3,
  kLinkingSweep = 11,
  kBackgroundDraw = 12,
  kModelTraces = 13,
  kSiteBootstrap = 14,
  kSiteDraw = 15,
  kBurstScatter = 16,
  kDepthImaging = 17,
  kImprovementTest = 101,
  kBootstrap = 102,
  kEnvelope = 103,
  kExcessTest = 104,
  kMembership = 110,
  kStrengthProbes = 120,
  kPermutation = 121,
  kColumnSimulation = 130,
  kColumnTest = 131,
  kColumnBootstrap = 132,
  kColumnModelTest = 133,
  kOrientationSimulation = 140,
  kOrientationTest = 141,
  kOrientationBootstrap = 142,
  kOrientationModelTest = 143,
  kColourSimulation = 150,
  kColourShifts = 151,
  kPairBootstrap = 152,
};

// The generator of one task, named by the user's seed, its use and its indices.
inline Random RandomStream(std::uint64_t seed, Stream use,
                           std::initializer_list<std::uint64_t> indices = {}) {
  std::uint64_t key = Scramble(Scramble(seed) ^ static_cast<std::uint64_t>(use));
  for (const std::uint64_t index : indices) key = Scramble(key ^ index);
  return Random(key);
}

// Uniform on [0, 1).
inline double Uniform(Random& random) { return static_cast<double>(random() >> 11U) * 0x1p-53; }

// One of `items`, each as likely. There must be at least one.
template <class Items>
const auto& AnyOf(const Items& items, Random& random) {
  return items[random() % items.size()];
}

}  // namespace unblink
