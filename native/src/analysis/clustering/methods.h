#pragma once

#include <string>

#include "analysis/clustering/findings.h"

namespace unblink {

// What was done, with references, for a paper. It is made from the findings and never sees the
// options, so it tells what happened and not what was asked for.
std::string MethodsParagraph(const Subject& subject, const ClusteringFindings& found);

}  // namespace unblink
