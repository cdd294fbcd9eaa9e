#pragma once

#include "kinetics/close_pairs.h"
#include "kinetics/kinetics_fit.h"

namespace unblink {

// Limits for refining `fluorophore`. A return after about as long as lies between any two molecules
// looks just like a close neighbour lighting up, and a fit that is free to invent so slow a dark
// state can swallow whole oligomers with it.
FitLimits LimitsNear(const Fluorophore& fluorophore, const Recording& recording,
                     const Known& known);

// Fits the blinking to the close pairs alone, with no linking and no model for the proteins.
// Intervals come from the spread between blocks of the field.
KineticsFit FitMoments(const Recording& recording, const ClosePairs& pairs,
                       const Precision& precision, const Known& known, Runner& runner);

}  // namespace unblink
