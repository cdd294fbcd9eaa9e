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

// Calls visit(SpotPair) once for each two molecules whose squared distance is within this many
// times the sum of its variance and `blur`, and whose depths agree, in a fixed order.
template <class Visit>
void ForEachPairNear(std::span<const DrawnMolecule> molecules, double squared_reach, double blur,
                     Runner& runner, const Visit& visit) {
  if (molecules.empty()) return;
  const double reach = std::sqrt(2 * squared_reach);
  const NeighborSearch search(molecules, reach * std::sqrt(MedianVariance(molecules) + blur / 2));
  for (std::uint32_t a = 0; a < molecules.size(); ++a) {
    if (a % 1024 == 0) runner.CheckCancel();
    const double own = molecules[a].variance;
    // Each pair is found from its less precise molecule.
    search.ForEachWithin(molecules[a], reach * std::sqrt(own + blur / 2),
                         [&](std::uint32_t b, double squared) {
                           const double other = molecules[b].variance;
                           if (std::pair(other, b) < std::pair(own, a) &&
                               squared <= squared_reach * (own + other + blur) &&
                               AreLevel(molecules[a].depth, molecules[b].depth))
                             visit(SpotPair{a, b, squared, own + other});
                         });
  }
}

}  // namespace unblink
