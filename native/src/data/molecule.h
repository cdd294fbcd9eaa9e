#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "data/localizations.h"
#include "geometry/depth.h"
#include "numerics/statistics.h"

namespace unblink {

struct Molecule : Point {
  double uncertainty = 0;  // Of the position, in nm, with the precision scale applied.
  Frame first_frame = 0;
  Frame last_frame = 0;
  int blinks = 0;
  int bursts = 0;
  double confidence = 0;               // The chance that it has exactly these localizations.
  std::vector<std::uint32_t> members;  // Into the recording's localizations, in time order.
  std::vector<Frame> frames;           // Of those. Looking them up would be slow.
  Depth depth;
};

// A molecule of one drawn partition, or a site that holds several.
struct DrawnMolecule : Point {
  double variance = 0;  // Of the position along one axis, in nm^2.
  Frame first_frame = 0;
  int runs = 0;  // Of consecutive frames.
  int bursts = 0;
  Depth depth;
};

// There must be at least one molecule.
inline double MedianVariance(std::span<const DrawnMolecule> molecules) {
  std::vector<double> variances;
  variances.reserve(molecules.size());
  for (const DrawnMolecule& molecule : molecules) variances.push_back(molecule.variance);
  return Quantile(std::move(variances), 0.5);
}

}  // namespace unblink
