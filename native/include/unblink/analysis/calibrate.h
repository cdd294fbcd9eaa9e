#pragma once

#include "unblink/analysis/blinking_options.h"
#include "unblink/analysis/result.h"

namespace unblink {

struct CalibrateOptions : CommonOptions {
  Label label = Label::kAuto;
};

// Learns a label from a table of sparse single molecules. Gives the estimates of FitKinetics, the
// curves of the blinks and of the lit and dark times, and the table "label". WriteResult saves that
// as label.json too, for the option `control`.
Result Calibrate(const Table& table, const CalibrateOptions& options = {},
                 const ProgressCallback& progress = {});

}  // namespace unblink
