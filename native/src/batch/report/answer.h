#pragma once

#include <string>
#include <vector>

#include "base/numbers.h"
#include "batch/comparing/evaluation.h"

namespace unblink {

// A line for each primary comparison. Empty if there is none.
std::string AnswerOf(const Evaluation& evaluation);

// What a reader of the answer must know.
std::vector<std::string> CautionsOf(const Evaluation& evaluation);

// A sentence for each reason, with a space before it.
std::string NotCompared(const Evaluation& evaluation);

// The least change that is worth finding, or that seen if it is larger, and the cells or days in
// each group that would show it. NaN where the test has already shown one, or none could be made.
struct Need {
  double change = kNan;  // In logarithms, if the measure is.
  double replicates = kNan;
  bool is_as_seen = false;
  // The change could also be the error that all cells share, which `replicates` then leaves aside.
  bool is_within_shared_error = false;
};
Need NeedOf(const Evaluation& evaluation, const Measure& measure, const Evaluation::Test& test);

}  // namespace unblink
