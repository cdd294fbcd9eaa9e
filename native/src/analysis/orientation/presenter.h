#pragma once

#include <span>
#include <vector>

#include "analysis/orientation/findings.h"
#include "results/result_builder.h"

namespace unblink {

// Says how the table's orientations were understood.
void PresentReading(const Quantities& table, const RowOrientations& read, ResultBuilder& result);

void PresentOrientations(const OrientationFindings& found, ResultBuilder& result);

// Appends "ux", "uy", "uz" and "is_axis".
void AddOrientationColumns(std::span<const Orientation> orientations, const OrientationSpace& space,
                           std::vector<Column>& columns);

Estimate EstimateOf(const ModelParameter& parameter, const Interval& interval, Origin origin);

}  // namespace unblink
