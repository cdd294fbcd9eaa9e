#pragma once

#include <optional>

#include "analysis/clustering/subject.h"

namespace unblink {

// The molecules that `earlier` found in the session's rows, in the region that the options ask for.
// Presents what still holds of that result. Empty, with a note, if it must be linked anew.
std::optional<Subject> ReuseLinking(const Session& session, const Result& earlier,
                                    const PatternOptions& options, const StudySettings& settings);

}  // namespace unblink
