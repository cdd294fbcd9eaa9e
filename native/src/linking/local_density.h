#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/runner.h"
#include "data/recording.h"

namespace unblink {

// Where and when a molecule, or a background localization, is first seen.
struct Site : Point {
  Frame frame = 0;
  bool is_molecule = true;
  float broad_density = 1;  // Of the molecules around it, over far more than a cluster.
};

// The density of molecules around a site, relative to their mean over the window.
struct LocalDensity {
  // Decides between a molecule and background.
  double plain = 0;
  // Given that a molecule lies at the site, which in a clustered sample makes another more likely.
  // Decides between one molecule and two.
  double beside_molecule = 0;
};

// The molecules around a site that may be pieces of it. They are left out of its density, since
// counting them would let a wrong split justify itself.
enum class PossiblePieces : std::uint8_t { kCloseInTime, kOnSameSpot };

// Each density is a mixture of kernel estimates, from the size of the localization error up to the
// broad density, weighted to predict each molecule best from the others.
std::vector<LocalDensity> RelativeDensity(const Recording& recording, std::span<const Site> sites,
                                          double precision, PossiblePieces pieces, Runner& runner);

}  // namespace unblink
