#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "analysis/colours/colour.h"
#include "stages/colours/colour_study.h"

namespace unblink {

// By its name in the vocabulary of two colours.
Estimate ColourEstimate(std::string_view name, const std::optional<Interval>& interval,
                        Origin origin, std::string unit = "");

// The test, the pairs and the shared clusters, with the doubts about them.
void PresentColocalization(const colours::Both<StudiedColour>& studied,
                           const colours::ColourFinding& finding, ResultBuilder& result);

// The offset, the beads and the bleed-through. `rows` are those of each colour that were searched.
void PresentChannels(const colours::RowFinding& of_rows, const colours::Both<double>& rows,
                     const colours::ColourFinding& finding, ResultBuilder& result);

void PresentColourCurves(const colours::ColourFinding& finding, ResultBuilder& result);

}  // namespace unblink
