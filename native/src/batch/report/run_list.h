#pragma once

#include <string>

#include "batch/comparing/evaluation.h"

namespace unblink {

// As HTML: a table with a thumbnail of each run, which a click on a header sorts.
std::string RunList(const Analysis& analysis, const Evaluation& evaluation);

}  // namespace unblink
