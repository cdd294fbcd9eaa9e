#pragma once

#include "table/columns/programs.h"
#include "unblink/table/table.h"

namespace unblink {

// A row's value is missing if either of its cells is of no use.
Column::Numbers Derive(Derivation derivation, const Column::Numbers& first,
                       const Column::Numbers& second);

// The median time between the localizations of a trace, which stands for one frame. In the unit of
// `times`.
double StepOfTraces(const Column::Numbers& times, const Column::Numbers& traces);

}  // namespace unblink
