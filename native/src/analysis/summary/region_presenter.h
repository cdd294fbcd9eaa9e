#pragma once

#include <string_view>

#include "results/result_builder.h"
#include "stages/observed_pattern.h"

namespace unblink {

// Adds the table "region" and the estimates "area" and "points". `noun` says what a point is.
void PresentRegion(const ObservedPattern& observed, std::string_view noun, ResultBuilder& result);

}  // namespace unblink
