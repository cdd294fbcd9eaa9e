#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "columnar/line_fit.h"
#include "columnar/markov_fit.h"
#include "stages/columnar/joint_envelope.h"
#include "stages/envelope_tests.h"

namespace unblink::columnar {

struct ModelSettings {
  std::optional<double> share;  // Of the points on lines. If empty, it is fitted.
  int simulations = 0;          // Of each model, for its test and its intervals.
  bool only_lines = false;      // No Markov fields, and no tests of the models.
  std::uint64_t seed = 0;
};

// Lines at random or apart, with independent heights.
struct LineModel {
  LineFit fit;
  std::vector<PointModel> refits;  // To its own simulations.
  // How often the other kind would be closer to its simulations by as much as it is to the data.
  double pairs_p_value = 1;
  std::optional<EnvelopeTest> test;
};

// The closer kind of lines, with a Markov field of heights.
struct FieldModel {
  FieldFit fit;
  std::vector<MarkovField> refits;  // Only the fullest model has them.
  EnvelopeTest test;
};

struct ColumnModels {
  ProjectedPairs pairs;
  std::array<LineModel, 2> lines;  // As in LineFits.
  std::vector<FieldModel> fields;  // In the order of FieldShape, or none.

  const LineModel& closer() const {
    return lines[lines[1].fit.contrast < lines[0].fit.contrast ? 1 : 0];
  }
};

inline double MeanSpacing(const PatternStudy& study, const Volume& volume) {
  return std::cbrt(volume.size() / study.observed.count());
}

// Lines are fitted to the pairs up to `longest` apart across the axis.
ColumnModels FitColumnModels(const PatternStudy& study, const Volume& volume, const Basis& basis,
                             double longest, const JointEnvelope& envelope,
                             const ModelSettings& settings, Runner& runner);

}  // namespace unblink::columnar
