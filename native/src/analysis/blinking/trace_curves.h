#pragma once

#include "results/result_builder.h"
#include "stages/label/trace_summary.h"

namespace unblink {

// The blinks of each molecule, and the lit and dark times, beside those of the fitted label.
void PresentTraceCurves(const TraceSet& observed, const TraceSet& model, const Clock& clock,
                        ResultBuilder& result);

// The bursts on each spot, beside the fitted mixture and the control's single molecules.
void PresentSiteCurve(const SiteCount& sites, const Control& control, ResultBuilder& result);

}  // namespace unblink
