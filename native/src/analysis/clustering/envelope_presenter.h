#pragma once

#include "results/result_builder.h"
#include "stages/randomness_test.h"

namespace unblink {

// A function's curve in an envelope test, with its name, title and axes.
Curve CurveOfEnvelope(SummaryFunction function, NullHypothesis null, Table table);

// Adds the p-value, and each function's curve with its band.
// Its p-value and what it could have missed, without the curves.
void PresentAnswerOfTest(const RandomnessFinding& finding, ResultBuilder& result);
void PresentRandomness(const RandomnessFinding& finding, ResultBuilder& result);
void PresentGoodnessOfFit(const EnvelopeFinding& finding, ResultBuilder& result);

}  // namespace unblink
