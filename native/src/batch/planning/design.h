// The layout of an experiment: which cells there are, and what is compared with what.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "batch/run.h"

namespace unblink {

// A weight for each group of a design.
using GroupWeights = std::vector<double>;

struct Comparison {
  std::string subject;  // As "mutant", or "mutant / edge".
  std::string reference;
  GroupWeights weights;  // They sum to 1 over the subject, and to -1 over the reference.
  bool is_primary = false;
  // The sides are then two differences, as "mutant vs control at edge".
  bool is_interaction = false;
  Levels named;  // The subject's, which are empty for the factors that are averaged over.

  std::string Name() const;
  // The weights of the subject for a `sign` of 1, or of the reference for -1, made positive.
  GroupWeights Side(double sign) const;
};

struct Design {
  // The regions of one cell in one group.
  struct Sample {
    std::size_t group = 0;
    std::size_t cell = 0;
    std::size_t day = 0;
    std::vector<std::size_t> runs;
  };

  std::vector<Levels> groups;  // Each combination of levels that occurs.
  std::vector<std::string> days;
  std::vector<Sample> samples;
  std::vector<Comparison> comparisons;  // The primary ones first.

  bool empty() const { return groups.empty(); }
  // As "mutant / edge".
  std::string NameOfGroup(std::size_t group) const;
  GroupWeights Only(std::size_t group) const;
  // In the order in which the sheet has them.
  std::vector<std::string> LevelsOf(std::size_t factor) const;
  // The mean of the groups with these levels, of which an empty one stands for any.
  GroupWeights MeanOver(const Levels& levels) const;
  // Over those levels of the other factors that both sides have. Empty if there are none.
  std::optional<Comparison> Compare(const Levels& subject, const Levels& reference) const;
};

// Empty if the runs have no levels. `chosen` is the option `comparisons`. Throws an Error for
// factors that cannot be separated, and for a chosen comparison that cannot be made.
Design DesignOf(const std::vector<Run>& runs, std::string_view chosen);

// What keeps a comparison from being tested, though the runs can still be made.
std::vector<std::string> FlawsOf(const Design& design, const std::vector<Run>& runs);

}  // namespace unblink
