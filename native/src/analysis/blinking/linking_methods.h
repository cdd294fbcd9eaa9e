#pragma once

#include <string>

#include "analysis/blinking/blinking.h"

namespace unblink {

// Sentences for a methods paragraph, each with a space after it.
std::string LinkingMethods(const BlinkingFindings& blinking);

// Of a share of background that was not fitted.
std::string BackgroundMethods(Origin origin, double fraction);

}  // namespace unblink
