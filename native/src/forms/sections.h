#pragma once

#include <optional>
#include <string>
#include <vector>

#include "unblink/analysis/catalogue.h"

namespace unblink {

struct FormSection {
  std::string heading;
  std::vector<std::string> keys;
};

// The advanced options of an analysis under headings, in the order in which a form shows them.
std::vector<FormSection> SectionsOf(const Analysis& analysis);

// The keys of the options that can do nothing, given the values in a form and the table's headers,
// if those are known. A value may be unfinished or wrong.
std::vector<std::string> IdleOptions(const Analysis& analysis, const OptionValues& values,
                                     const std::optional<std::vector<std::string>>& headers);

}  // namespace unblink
