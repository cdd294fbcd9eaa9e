#pragma once

#include <string_view>
#include <vector>

#include "results/vocabulary.h"
#include "summary/summary_functions.h"
#include "unblink/analysis/summary.h"

namespace unblink {

// The option "functions".
OptionSpec FunctionsOption(const char* help, bool advanced = true);

// From a checked value of it, such as "K,g", without repeats.
std::vector<SummaryFunction> ParseFunctions(std::string_view names);

// As that option spells it.
std::string_view NameOfFunction(SummaryFunction function);

// With its name, title and axes.
Curve CurveOfFunction(SummaryFunction function, Table table);

// Rewrites those for a function of balls.
void PutInSpace(Curve& curve);

// The same, with a title that says how `summary` estimated it.
Curve CurveOfSummary(SummaryFunction function, const SummaryOptions& options, Table table);

}  // namespace unblink
