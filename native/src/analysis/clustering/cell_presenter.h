#pragma once

#include <vector>

#include "results/result_builder.h"
#include "stages/listing/cell_counts.h"

namespace unblink {

// The table "cells", if there are any.
void PresentCells(const PatternStudy& study, const std::vector<CellCount>& cells,
                  ResultBuilder& result);

}  // namespace unblink
