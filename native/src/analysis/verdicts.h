#pragma once

#include <optional>
#include <string>

#include "analysis/cluster_study.h"
#include "analysis/summary_curves.h"

namespace unblink {

// Answers in plain words. They take their numbers from the estimates in `result`.
std::string RandomnessVerdict(const PatternStudy& study, const EnvelopeOutcome& test);
std::string ClusterVerdict(const PatternStudy& study, Structure structure, const Result& result);
// `fit_test` is of the fitted model, if there is one.
std::string OverallVerdict(const PatternStudy& study, const EnvelopeOutcome& test,
                           Structure structure, const std::optional<EnvelopeOutcome>& fit_test,
                           const Result& result);

// What was done, with references, for a paper.
std::string MethodsParagraph(const PatternStudy& study, const AnalyzeOptions& options,
                             Structure structure, const Result& result);

}  // namespace unblink
