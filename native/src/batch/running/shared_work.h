// What a batch works out once for several runs.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/runner.h"
#include "batch/running/tasks.h"
#include "unblink/analysis/catalogue.h"

namespace unblink {

struct Workshop {
  std::filesystem::path out;
  const Workers& workers;
  Runner& runner;
};

// Gives each task's run its findings, or fails it. Work that is already in the task's folder is not
// done again. `on_end` is told each task's place as it ends.
void Complete(std::vector<Task>& tasks, std::string_view stage, const Workshop& workshop,
              const std::function<void(std::size_t)>& on_end = {});

// Without those that the analysis does not have.
OptionValues OptionsFor(std::string_view analysis, OptionValues options);

// Throws OptionError for an analysis or options that leave no rates to pool.
void RequirePoolable(const Analysis& analysis, const std::vector<Run>& runs);

// Fixes the rates in the options of the waiting runs. Returns a note on each pool.
std::vector<std::string> PoolRates(std::vector<Run>& runs, const Workshop& workshop);

// Learns the label from each table of a control that several waiting runs name. Returns a note on
// each. If that fails, each run will say why.
std::vector<std::string> ShareControls(std::vector<Run>& runs, const Workshop& workshop);

}  // namespace unblink
