#pragma once

#include "results/result_builder.h"
#include "stages/columnar/column_study.h"

namespace unblink {

// The test, and the fitted models with their diagnostics.
void PresentColumnEstimates(const PatternStudy& study, const columnar::ColumnSettings& settings,
                            const columnar::ColumnFinding& finding, ResultBuilder& result);

// Of a simulation, in a volume of this length along the axis and this size.
void PresentTrueColumns(const PointModel& section, double length, double volume,
                        ResultBuilder& result);

}  // namespace unblink
