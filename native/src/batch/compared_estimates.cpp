#include "batch/compared_estimates.h"

#include <algorithm>
#include <optional>
#include <set>

#include "base/named.h"

namespace unblink {
namespace {

// The others describe the analysis.
bool DescribesCell(const Estimate& estimate) {
  using enum Group;
  return estimate.origin != Origin::kChosen && estimate.group != kRegion &&
         estimate.group != kRandomness && estimate.group != kGoodnessOfFit &&
         estimate.group != kClusterList;
}

// One estimate over all runs.
struct Across {
  std::string name;
  Scale scale = Scale::kPositive;
  std::set<std::string> units;  // Where it has a value.
  bool is_from_data = true;
};

std::vector<Across> AcrossRuns(const std::vector<RunEstimates>& runs) {
  std::vector<Across> all;
  for (const RunEstimates& run : runs) {
    for (const Estimate& estimate : run.estimates) {
      if (!DescribesCell(estimate)) continue;
      auto across = std::ranges::find(all, estimate.name, &Across::name);
      if (across == all.end()) across = all.insert(all.end(), {estimate.name, estimate.scale});
      if (estimate.value) across->units.insert(estimate.unit);
      if (estimate.origin == Origin::kGiven || estimate.origin == Origin::kPooled)
        across->is_from_data = false;
    }
  }
  std::erase_if(all, [](const Across& across) { return across.units.empty(); });
  return all;
}

}  // namespace

ComparedEstimates ChooseCompared(const std::vector<RunEstimates>& runs) {
  ComparedEstimates chosen;
  for (const Across& across : AcrossRuns(runs)) {
    if (!across.is_from_data || across.units.size() > 1) {
      (across.is_from_data ? chosen.of_mixed_units : chosen.not_from_data).push_back(across.name);
      continue;
    }
    for (const RunEstimates& run : runs) {
      const Estimate* estimate = TryFindNamed(run.estimates, across.name);
      chosen.values.push_back(
          {across.name, run.condition, run.cell,
           estimate != nullptr && estimate->usable ? estimate->value : std::nullopt, across.scale});
    }
  }
  return chosen;
}

}  // namespace unblink
