#pragma once

#include <string>

#include "analysis/colours/colour.h"
#include "stages/colours/colour_study.h"

namespace unblink {

// The estimates must have been added.
std::string ColourVerdict(const colours::Both<StudiedColour>& studied,
                          const colours::ColourFinding& finding, double strength_radius,
                          ResultBuilder& result);

std::string ColourMethods(const colours::Both<StudiedColour>& studied,
                          const colours::RowFinding& rows, const colours::ColourFinding& finding,
                          const colours::ColourSettings& settings);

}  // namespace unblink
