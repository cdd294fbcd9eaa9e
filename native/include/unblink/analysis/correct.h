#pragma once

#include "unblink/analysis/blinking_options.h"
#include "unblink/analysis/result.h"

namespace unblink {

struct CorrectOptions : BlinkingOptions {};

// All that FitKinetics gives, and two tables: "molecules", and "localizations", which is the input
// with each row's molecule.
Result Correct(const Table& table, const CorrectOptions& options = {},
               const ProgressCallback& progress = {});

}  // namespace unblink
