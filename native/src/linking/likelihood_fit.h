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
  std::vector<Molecule> molecules;  // By first frame. All other localizations are background.
  std::vector<Tally> samples;       // Of the partitions on which the kinetics rest.
};

// Alternates between drawing partitions into molecules and refitting the model to them (stochastic
// expectation-maximisation), beginning at the moment estimate.
LikelihoodFit FitLikelihood(const Recording& recording, const KineticsFit& start,
                            const Precision& precision, const Known& known, std::uint64_t seed,
                            Runner& runner);

}  // namespace unblink
