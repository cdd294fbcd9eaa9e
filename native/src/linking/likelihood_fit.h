#pragma once

#include <cstdint>
#include <vector>

#include "base/runner.h"
#include "data/recording.h"
#include "kinetics/kinetics_fit.h"
#include "kinetics/precision.h"
#include "linking/tally.h"

namespace unblink {

struct Molecule : Point {
  double uncertainty = 0;  // Of the position, in nm, with the precision scale applied.
  Frame first_frame = 0;
  Frame last_frame = 0;
  int blinks = 0;
  double confidence = 0;               // The chance that it has exactly these localizations.
  std::vector<std::uint32_t> members;  // Into the recording's localizations, in time order.
};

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
