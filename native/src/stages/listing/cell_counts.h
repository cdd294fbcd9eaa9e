#pragma once

#include <vector>

#include "stages/pattern_study.h"

namespace unblink {

// A part of the region that has an outline of its own.
struct CellCount {
  std::size_t outline = 0;  // Among the region's rings.
  Point centre;             // Of the box around it.
  double area = 0;          // Less that of its holes.
  Sightings sightings;
};

// Empty unless there are several.
std::vector<CellCount> CountByCell(const PatternStudy& study, Runner& runner);

}  // namespace unblink
