#pragma once

#include <optional>
#include <string>

#include "analysis/cluster_study.h"
#include "analysis/summary_curves.h"

namespace unblink {

// Answers in plain words. They take their numbers from the estimates in `result`.
std::string RandomnessVerdict(const PatternStudy& study, const EnvelopeOutcome& test);
std::string ClusterVerdict(const PatternStudy& study, const ClusterFinding& finding,
                           const Result& result);
// `fit_test` is of the fitted model, if there is one. `comparison` may be empty.
std::string OverallVerdict(const PatternStudy& study, const EnvelopeOutcome& test,
                           const ClusterFinding& finding,
                           const std::optional<EnvelopeOutcome>& fit_test,
                           const std::string& comparison, const Result& result);

// What was done, with references, for a paper.
std::string MethodsParagraph(const PatternStudy& study, const AnalyzeOptions& options,
                             Structure structure, const Result& result);

}  // namespace unblink
