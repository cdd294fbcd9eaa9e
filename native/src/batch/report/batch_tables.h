#pragma once

#include <string>
#include <vector>

#include "batch/comparing/evaluation.h"

namespace unblink {

// docs/batch.md explains them. Those of the comparison come only with conditions.
std::vector<NamedTable> TablesOf(const Evaluation& evaluation);

// Those worth a column in a list of these runs, with no numbers.
std::vector<Estimate> MainKindsOf(const std::vector<Run>& runs, const std::string& primary);

// A row for each run, with its labels, its main estimates where they are usable, and its verdict.
Table OverviewOf(const std::vector<Run>& runs, const std::string& primary);

// Its verdict, or why it failed.
inline const std::string& OutcomeOf(const Run& run) {
  return run.IsFinished() ? run.findings.verdict : run.message;
}

}  // namespace unblink
