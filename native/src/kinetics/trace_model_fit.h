#pragma once

#include "data/recording.h"
#include "kinetics/known.h"
#include "kinetics/trace_counts.h"
#include "numerics/statistics.h"

namespace unblink {

// In frames. A judgement: a longer one looks like the time between any two molecules.
inline double LongestDarkTimeOfProtein(const Recording& recording) {
  return recording.MiddleHalf() / 2;
}

// The dark times of a fitted model have fixed means, each twice the last. Only their shares are
// fitted, and one that has no share never gets one. This gives a PALM label those that the chain of
// states has, and all of them to a label that is linked in whole spots.
TraceModel StartingTraces(const Known& known, const Fluorophore& fluorophore, double frames);

// Improves `model` by expectation-maximisation. `copies` is the number of times that the counts
// hold each molecule, which evidence for variation or for a changing laser must allow for.
TraceModel FitTraceModel(const Recording& recording, const TraceCounts& counts, double copies,
                         LabelKind kind, TraceModel model);

// That of a fitted model, with the interval of its profile likelihood.
Interval BleachVariation(const TraceCounts& counts, double copies, const TraceModel& model);

}  // namespace unblink
