#pragma once

#include <string>
#include <vector>

#include "base/numbers.h"
#include "batch/comparing/mean_curves.h"

namespace unblink {

// All that a batch finds out about its conditions.
struct Evaluation {
  struct Test {
    const Comparison* comparison = nullptr;
    GroupEstimate change;
    bool is_primary = false;
    // Among the primary tests if it is one, and else among all the others.
    double adjusted_p_value = kNan;
  };
  struct RegionCounts {
    std::size_t all = 0;
    std::size_t tested = 0;
    std::size_t clustered = 0;
    std::size_t too_sparse = 0;
  };

  const Design& design;
  const std::vector<Run>& runs;
  const PooledFits& pooled;
  std::string primary;  // The name of that estimate. It is empty if nothing is compared.
  Measures measures;
  std::vector<std::vector<Test>> tests;  // For each measure and comparison.
  CellCurves curves;
  std::vector<double> curve_p_values;  // For each comparison.
  std::vector<RegionCounts> regions;   // For each group.

  // Null if it is not compared.
  const Measure* Find(std::string_view name) const;
  const std::vector<Test>& TestsOf(const Measure& measure) const {
    return tests[&measure - measures.compared.data()];
  }
};

// An empty `primary` takes the clustering strength, or else the first of the main estimates.
Evaluation Evaluate(const Design& design, const std::vector<Run>& runs, const PooledFits& pooled,
                    const std::string& primary, Runner& runner);

}  // namespace unblink
