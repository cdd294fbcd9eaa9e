#pragma once

#include "results/result_builder.h"
#include "stages/columnar/column_study.h"

namespace unblink {

// The curves and maps, and the table of the models.
void PresentColumnCurves(const columnar::ColumnFinding& finding, ResultBuilder& result);

}  // namespace unblink
