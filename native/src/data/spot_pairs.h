#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <utility>

#include "base/runner.h"
#include "data/molecule.h"
#include "geometry/neighbor_search.h"

namespace unblink {

struct SpotPair {
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  double squared = 0;   // Their distance.
  double variance = 0;  // Of their difference along one axis, if they lie on one spot.
};

// The pairs of molecules whose squared distance is within `squared_reach` times the sum of its
// variance and `blur`, and whose depths agree. There must be a molecule.
class SpotPairs {
 public:
  SpotPairs(std::span<const DrawnMolecule> molecules, double squared_reach, double blur,
            Runner& runner)
      : molecules_(molecules),
        squared_reach_(squared_reach),
        blur_(blur),
        search_(molecules, ReachFrom(MedianVariance(molecules)), &runner) {}

  // Calls visit(SpotPair) for each pair of which `a` is the less precise molecule.
  template <class Visit>
  void ForEachOf(std::uint32_t a, const Visit& visit) const {
    const double own = molecules_[a].variance;
    search_.ForEachWithin(molecules_[a], ReachFrom(own), [&](std::uint32_t b, double squared) {
      const double other = molecules_[b].variance;
      if (std::pair(other, b) < std::pair(own, a) &&
          squared <= squared_reach_ * (own + other + blur_) &&
          AreLevel(molecules_[a].depth, molecules_[b].depth))
        visit(SpotPair{a, b, squared, own + other});
    });
  }

 private:
  double ReachFrom(double variance) const {
    return std::sqrt(2 * squared_reach_) * std::sqrt(variance + blur_ / 2);
  }

  std::span<const DrawnMolecule> molecules_;
  double squared_reach_;
  double blur_;
  NeighborSearch search_;
};

}  // namespace unblink
