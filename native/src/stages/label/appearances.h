#pragma once

#include "photophysics/fluorophore.h"
#include "stages/label/control.h"

namespace unblink {

// How often a molecule is localized, if it is at all.
struct Appearances {
  double mean = 0;
  double variation = 0;  // The standard deviation over the mean.
};

Appearances AppearancesOf(const Fluorophore& fluorophore);
Appearances AppearancesOf(const Control& control);

}  // namespace unblink
