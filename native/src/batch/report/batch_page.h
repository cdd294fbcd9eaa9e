#pragma once

#include <optional>
#include <string>

#include "batch/comparing/evaluation.h"
#include "drawing/canvas.h"
#include "unblink/analysis/batch.h"

namespace unblink {

// report.html: the answer, the figure and the runs, with all else folded away.
std::string BatchPage(const Analysis& analysis, const Evaluation& evaluation,
                      const BatchResult& result, const std::optional<Canvas>& figure);

}  // namespace unblink
