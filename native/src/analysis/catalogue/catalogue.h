#pragma once

#include <string_view>

#include "analysis/common/invocation.h"
#include "unblink/analysis/catalogue.h"

namespace unblink {

// As Analysis::run, for the analysis of this name.
Result Invoke(std::string_view name, const Table* table, const OptionValues& options,
              const Invocation& invocation);

// The values in the options' own types, with the defaults of those that are left out.
OptionValues AllOptions(std::string_view name, const OptionValues& options);

}  // namespace unblink
