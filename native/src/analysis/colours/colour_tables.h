#pragma once

#include "analysis/colours/colour.h"
#include "stages/colours/colour_study.h"

namespace unblink {

// Adds "molecules", "localizations" and, if there are any, "clusters". Each holds both colours, in
// register.
void PresentColourTables(const colours::Both<StudiedColour>& studied,
                         const colours::ColourFinding& finding, ResultBuilder& result);

}  // namespace unblink
