#pragma once

#include <span>
#include <vector>

#include "linking/local_density.h"
#include "linking/partition.h"
#include "linking/refit/cell_mixture.h"
#include "photophysics/activation.h"

namespace unblink {

// The chains of one drawn partition.
struct DrawnChains {
  const Partition& partition;
  std::span<const BlinkIndex> heads;
  std::span<const std::uint8_t> is_background;  // For each blink that is a head.

  // Of the background, or else of the molecules. They are sorted.
  std::vector<Frame> FirstFrames(bool of_background) const;
};

// The places of drawn chains at which the density of molecules is needed.
struct BirthSites {
  BirthSites() = default;
  BirthSites(const DrawnChains& chains, const CellMixture& field, double error,
             PossiblePieces possible);

  double precision = 0;
  PossiblePieces pieces = PossiblePieces::kCloseInTime;
  std::vector<Site> sites;
  std::vector<std::uint32_t> site_of_blink;
};

// Estimates where and when new molecules appear.
class Births {
 public:
  // `recording` must outlive this.
  Births(const Recording& recording, BirthProfile profile, std::size_t blinks)
      : recording_(recording), profile_(profile), density_(blinks) {}

  // Moves the density a share `step` of the way to its estimate at these sites. That is slow.
  void UpdateDensity(const BirthSites& sites, double step, Runner& runner);

  // At each blink, relative to its mean.
  std::vector<float> Density() const;

  // New molecules per nm^2 and frame, where and when each blink begins.
  std::vector<LocalDensity> Intensity(const DrawnChains& chains, double molecules,
                                      Runner& runner) const;

  // Frees the memory. Nothing else may be called after it.
  void Finish() { density_ = decltype(density_)(); }

 private:
  const Recording& recording_;
  BirthProfile profile_;
  std::vector<LocalDensity> density_;  // Relative to the mean, at each blink.
};

}  // namespace unblink
