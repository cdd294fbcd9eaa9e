#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "base/random.h"
#include "base/runner.h"
#include "data/localizations.h"
#include "geometry/region.h"
#include "photophysics/fluorophore.h"

namespace unblink {

// How proteins are imaged in a simulation.
struct Microscope {
  Fluorophore fluorophore;
  Region field;                     // Over which the background is spread.
  std::optional<Frame> last_frame;  // Empty: until the last molecule has bleached.
  double mean_uncertainty = 0;      // As stated, in nm.
  double precision_scale = 1;
  double noise_fraction = 0;
};

struct Protein : Point {
  double activation_time = 0;  // In frames from the start of frame 1.
};

struct SimulatedLocalization : Point {
  double uncertainty = 0;
  Frame frame = 0;
  std::uint32_t protein = 0;  // From 1; 0 for background.
};

// Follows a fluorophore in continuous time from its activation at `time`, and visits each frame in
// which it emits at all and is not missed.
void ForEachSighting(const Fluorophore& fluorophore, double time, Frame last_frame, Random& random,
                     const std::function<void(Frame)>& visit);

// The result is sorted by frame and x.
std::vector<SimulatedLocalization> Acquire(std::span<const Protein> proteins,
                                           const Microscope& microscope, std::uint64_t seed,
                                           Runner& runner);

}  // namespace unblink
