// The options of depth that the summaries and the analyses of clustering share, and what is said of
// the slab.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "options/bound_options.h"
#include "results/result_builder.h"
#include "stages/observed_pattern.h"

namespace unblink {

void AddDepthOptions(int& dimensions, std::optional<std::vector<double>>& z_range,
                     BoundOptions& bound);

// Empty if none is given. Throws OptionError unless it is two rising numbers.
std::optional<std::pair<double, double>> RangeOfZ(
    const std::optional<std::vector<double>>& z_range);

// Throws DataError at once if the table has no column of z, and one is needed.
DepthRequest DepthRequestOf(const Quantities& table, int dimensions,
                            const std::optional<std::vector<double>>& z_range,
                            std::optional<double> density_scale);

// Adds the slab's size and density, or says why the analysis is in 2D.
void PresentSlab(const ObservedPattern& observed, std::string_view noun, ResultBuilder& result);

// For a verdict, with a space before it. Empty unless 3D was asked of a thin sheet.
std::string SheetSentence(const ObservedPattern& observed);

}  // namespace unblink
