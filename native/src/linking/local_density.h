#pragma once

#include <span>
#include <vector>

#include "base/runner.h"
#include "data/recording.h"

namespace unblink {

// Where and when a molecule, or a background localization, is first seen.
struct Site : Point {
  Frame frame = 0;
  bool is_molecule = true;
};

// The density of molecules around a site, relative to their mean over the window.
struct LocalDensity {
  // Decides between a molecule and background.
  double plain = 0;
  // Given that a molecule lies at the site, which in a clustered sample makes another more likely.
  // Decides between one molecule and two.
  double beside_molecule = 0;
};

// Each density is a mixture of kernel estimates, from the size of the localization error up to the
// whole window, weighted to predict each molecule best from the others. Molecules first seen within
// `lifetime` frames of a site are left out: they may be pieces of it, and counting them would let
// a wrong split justify itself.
std::vector<LocalDensity> RelativeDensity(const Recording& recording, std::span<const Site> sites,
                                          double precision, double lifetime, Runner& runner);

}  // namespace unblink
