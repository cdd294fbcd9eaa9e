#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "photophysics/activation.h"
#include "stages/blinking_fit.h"

namespace unblink {

// What follows from an exponential activation.
struct ActivationSummary {
  Interval rate;  // Per frame.
  Interval molecules_total;
};

// Why the molecules that were never activated cannot be counted.
enum class ObstacleToTotal : std::uint8_t {
  kSetToSteady,
  kNoConstantRate,  // New ones do not run out as under a constant laser.
  kUnevenBeam,
};

struct ActivationFit {
  std::vector<Frame> births;  // Molecules' first frames, or all frames if they were not linked.
  double even_share = 0;      // Of those, the share that is background.
  ExponentialActivation exponential;
  std::variant<ActivationSummary, ObstacleToTotal> total;
};

ActivationFit FitActivation(const Recording& recording, const BlinkingFit& blinking);

}  // namespace unblink
