// Figures as a verdict states them.
#pragma once

#include <string>

#include "unblink/analysis/result.h"

namespace unblink {

std::string LengthInWords(double length);

// "200 nm (180 to 230)", or "61% (55 to 67%)".
std::string Stated(const Estimate& estimate);

}  // namespace unblink
