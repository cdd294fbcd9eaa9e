// Single rows far from all others, which would stretch the field or the recording.
#pragma once

#include <optional>
#include <vector>

#include "geometry/region.h"
#include "screening/leave_out.h"

namespace unblink {

// A row inside `region` was asked for, and stays.
LeftOut RemoveFarPositions(std::vector<Localization>& rows, const std::optional<Region>& region);

LeftOut RemoveFarFrames(std::vector<Localization>& rows);

// Times the median. A judgement: dim spots are a few times less precise than the median, so a fit
// beyond this has failed, and its position means nothing.
inline constexpr double kLargestUncertainty = 20;
LeftOut RemoveFailedFits(std::vector<Localization>& rows);

}  // namespace unblink
