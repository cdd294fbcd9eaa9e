#pragma once

#include <span>
#include <vector>

#include "data/recording.h"

namespace unblink {

enum class BirthProfile : std::uint8_t { kObserved, kExponential, kSteady };

// When molecules are first seen: the share of them in each frame of the recording.
class ActivationProfile {
 public:
  // `births` are sorted frames.
  ActivationProfile(const Recording& recording, std::span<const Frame> births, BirthProfile kind);

  double At(Frame frame) const;

 private:
  Frame first_frame_;
  double rate_ = 0;            // Of the exponential fall within each step.
  std::vector<Frame> starts_;  // Of the steps.
  std::vector<double> levels_;
};

// Events that follow the activation of molecules.
struct ActivationEvents {
  std::span<const Frame> frames;  // Sorted.
  double independent = 0;         // How many independent events they are worth.
  double even_share = 0;          // The share of them that is background, spread evenly.
  double delay = 0;               // Their mean delay after activation, in frames.
};

// An exponential cut off by the end of the recording (Jensen, Williamson and Hahn, 2022, 4.4).
struct ExponentialActivation {
  double rate = 0;  // r_F, per frame. Negative if activation rises.
  double rate_error = 0;
  double frames = 0;       // In which activation was watched.
  double independent = 0;  // As in the events.
  bool fits = false;

  // The share of the molecules seen that were activated within the first `time` frames.
  double ShareBy(double time) const;
};

ExponentialActivation FitExponentialActivation(const Recording& recording,
                                               const ActivationEvents& events);

}  // namespace unblink
