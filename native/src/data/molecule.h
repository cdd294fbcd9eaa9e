#pragma once

#include <cstdint>
#include <vector>

#include "data/localizations.h"

namespace unblink {

struct Molecule : Point {
  double uncertainty = 0;  // Of the position, in nm, with the precision scale applied.
  Frame first_frame = 0;
  Frame last_frame = 0;
  int blinks = 0;
  double confidence = 0;               // The chance that it has exactly these localizations.
  std::vector<std::uint32_t> members;  // Into the recording's localizations, in time order.
};

}  // namespace unblink
