#pragma once

#include <optional>

#include "batch/comparing/evaluation.h"
#include "drawing/canvas.h"

namespace unblink {

// The primary estimate and the density with a point for each cell, and the mean curves. It is 180
// mm wide. Empty if nothing is compared.
std::optional<Canvas> FigureOf(const Evaluation& evaluation);

}  // namespace unblink
