#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "fitting/improvement_test.h"
#include "stages/shortcut_estimates.h"
#include "stages/structure.h"
#include "summary/envelope.h"

namespace unblink {

// One test of one model.
struct ModelTest {
  enum class Outcome : std::uint8_t { kNotNeeded, kPassed, kRejected, kCouldNotRun };

  Outcome outcome = Outcome::kNotNeeded;
  std::optional<double> p_value;
};

enum class Standing : std::uint8_t { kKept, kRuledOut, kNotTested };

struct ComparedModel {
  ModelFamily family;
  double contrast = 0;  // Of the pairs.
  ModelFit fit;
  bool is_size_at_limit = false;
  ModelTest pairs;     // Whether the closest model is closer by more than chance.
  ModelTest envelope;  // Whether it gives the numbers of neighbours.

  // A model is kept only if no test that it needed has failed to run.
  Standing standing() const;
};

struct ModelComparison {
  std::vector<ComparedModel> models;  // The closest first.
  PairAnnuli annuli;
  std::optional<Shortcuts> shortcuts;  // Not for repulsion, nor in 3D.
};

struct ComparisonSettings {
  std::vector<ModelFamily> families;
  CurveOrder order = CurveOrder::kExtremeRankLength;
  int simulations = 0;
  std::uint64_t seed = 0;
  bool tests_all_envelopes = true;  // If not, a model that the pairs rule out is spared its own.
  Evidence evidence = Evidence::kWeak;
  TestFor purpose = TestFor::kPValue;  // Of the tests of the pairs.
};

// Empty if no model beats random molecules.
std::optional<ModelComparison> CompareFamilies(const PatternStudy& study,
                                               const ComparisonSettings& settings, Runner& runner);

}  // namespace unblink
