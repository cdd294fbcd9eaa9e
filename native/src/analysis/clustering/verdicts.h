// Answers in plain words. `result` must hold the estimates and diagnostics of the cluster fit, and
// tells which figures may be stated.
#pragma once

#include <string>

#include "analysis/clustering/findings.h"

namespace unblink {

std::string RandomnessVerdict(const Subject& subject, const RandomnessFinding& test);
// Whether the density varies and what lies on single spots, with a space before it.
std::string FieldVerdict(const Subject& subject);
// Whether the points are clustered, and how.
std::string ClusterVerdict(const Subject& subject, const ClusteringFindings& found,
                           ResultBuilder& result);
std::string OverallVerdict(const Subject& subject, const ClusteringFindings& found,
                           ResultBuilder& result);

}  // namespace unblink
