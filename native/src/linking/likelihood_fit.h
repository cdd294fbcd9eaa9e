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
  // Of the partitions on which the kinetics rest. Every table has as many, so they can be pooled.
  std::vector<Tally> samples;
  // The molecules of the sampled partitions, or of some of them if the table is large.
  std::vector<std::vector<DrawnMolecule>> draws;
};

struct LinkingStart {
  KineticsFit kinetics;  // The moment estimate.
  Precision precision;
  Known known;
  std::uint64_t seed = 0;
  // A pilot run links a part of a large field, and the run on all of it begins with its label.
  bool is_pilot = false;
  const LabelModel* label_of_pilot = nullptr;
};

// Alternates between drawing partitions into molecules and refitting the label to them (stochastic
// expectation-maximisation), beginning at the moment estimate. The rates of the chain of states are
// fitted to the last partitions.
LikelihoodFit FitLikelihood(const Recording& recording, const LinkingStart& start, Runner& runner);

}  // namespace unblink
