#pragma once

#include <string>

#include "analysis/orientation/findings.h"

namespace unblink {

std::string AlignmentVerdict(const OrientationFindings& found);
std::string AlignmentMethods(const OrientationFindings& found);

}  // namespace unblink
