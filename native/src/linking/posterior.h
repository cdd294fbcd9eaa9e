#pragma once

#include <vector>

#include "kinetics/kinetics_fit.h"
#include "linking/tally.h"

namespace unblink {

// Estimates from partitions drawn under one model, near `fluorophore`. The intervals take in the
// uncertainty of the linking, by the missing-information principle (Louis, 1982).
KineticsFit Summarize(double localizations, const TraceLikelihood& traces,
                      const std::vector<Tally>& samples, const Fluorophore& fluorophore,
                      const Known& known);

}  // namespace unblink
