#pragma once

#include <cstdint>
#include <vector>

#include "base/runner.h"
#include "data/molecule.h"
#include "data/recording.h"
#include "kinetics/kinetics_fit.h"
#include "kinetics/precision.h"
#include "linking/tally.h"

namespace unblink {

struct LikelihoodFit {
  KineticsFit kinetics;
  LabelModel label;  // Under which the partitions were drawn.
  Interval shared_error;
  Interval bleach_variation;
  std::vector<Molecule> molecules;  // By first frame. All other localizations are background.
  std::vector<Tally> samples;       // Of the partitions on which the kinetics rest.
  // The molecules of those partitions, or of some of them if the table is large.
  std::vector<std::vector<DrawnMolecule>> draws;
};

// Alternates between drawing partitions into molecules and refitting the label to them (stochastic
// expectation-maximisation), beginning at the moment estimate. The rates of the chain of states are
// fitted to the last partitions.
LikelihoodFit FitLikelihood(const Recording& recording, const KineticsFit& start,
                            const Precision& precision, const Known& known, std::uint64_t seed,
                            Runner& runner);

}  // namespace unblink
