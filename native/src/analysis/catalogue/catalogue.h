#pragma once

#include <string_view>

#include "analysis/common/invocation.h"
#include "unblink/analysis/catalogue.h"

namespace unblink {

// As Analysis::run, for the analysis of this name.
Result Invoke(std::string_view name, const Table* table, const OptionValues& options,
              const Invocation& invocation);

}  // namespace unblink
