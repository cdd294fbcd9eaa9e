#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "unblink/analysis/options.h"
#include "unblink/analysis/result.h"

namespace unblink {

// An analysis by name, for hosts that build their menus and forms from data.
struct Analysis {
  std::string name;
  std::string summary;
  std::string table_help;
  bool needs_table = true;
  std::vector<OptionSpec> options;
  // `table` may be null unless it is needed. Options left out keep their defaults, and an unknown
  // key is an OptionError.
  std::function<Result(const Table* table, const OptionValues& options,
                       const ProgressCallback& progress)>
      run;
  // Throws the OptionError that `run` would for a key or a value on its own, at no cost.
  std::function<void(const OptionValues& options)> check;
};

const std::vector<Analysis>& Catalogue();

// Throws an Error that lists the names there are.
const Analysis& FindAnalysis(std::string_view name);

}  // namespace unblink
