#pragma once

#include <vector>

#include "unblink/analysis/result.h"

namespace unblink {

// What one table's traces say about the rates, as plain numbers that can go to another machine.
// Only the same version of Unblink can read them.
using TraceEvidence = std::vector<std::vector<double>>;

// Links a table's molecules, with the options of `kinetics`.
TraceEvidence GatherTraces(const Table& table, const OptionValues& options,
                           const ProgressCallback& progress);

// One fluorophore for tables of one frame rate. Of `options`, frame_rate, dark_states and
// miss_probability count. The result's options fix the rates for another run.
Result PoolKinetics(const std::vector<TraceEvidence>& tables, const OptionValues& options);

}  // namespace unblink
