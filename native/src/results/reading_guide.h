// How to read a result, in the words that every host and the report use.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "unblink/analysis/result.h"

namespace unblink {

// The names of the few that answer the user's question, the most telling first.
std::vector<std::string> MainEstimates(const std::vector<Estimate>& estimates);

// What to look for in a curve.
std::string_view CaptionOf(std::string_view curve, Group group);

// As HTML, for a host's help.
std::string ReadingGuide();

}  // namespace unblink
