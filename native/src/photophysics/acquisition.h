#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/random.h"
#include "base/runner.h"
#include "data/localizations.h"
#include "geometry/region.h"
#include "photophysics/fluorophore.h"

namespace unblink {

// How the laser that activates molecules is run. It also ends the slowest dark state.
struct LaserDrive {
  double growth = 0;  // Of the log of its power, per frame.
  std::optional<Frame>
      period;  // If so, it gives each period's light in the next one's first frame.

  // When a wait that begins at `start` ends, if it would last `wait` at the first frame's power.
  double EndOfWait(double start, double wait) const;
};

// How proteins are imaged in a simulation.
struct Microscope {
  Fluorophore fluorophore;
  Region field;                     // Over which the background is spread.
  std::optional<Frame> last_frame;  // Empty: until the last molecule has bleached.
  double mean_uncertainty = 0;      // As stated, in nm.
  double precision_scale = 1;
  double noise_fraction = 0;    // Of lone localizations, among those that are not sticking.
  double bleach_variation = 0;  // The coefficient of variation of the bleach rate.
  double shared_error = 0;      // Within a stay in the lit state, in nm.
  double sticking = 0;          // Single stays at random places, for each protein.
  LaserDrive laser;
};

struct Protein : Point {
  double activation_time = 0;  // In frames from the start of frame 1.
};

struct SimulatedLocalization : Point {
  double uncertainty = 0;
  Frame frame = 0;
  std::uint32_t protein = 0;  // From 1; 0 for background.
};

// With a Gaussian error of this standard deviation along each axis.
Point Displaced(const Point& place, double error, Random& random);

// The result is sorted by frame and x.
std::vector<SimulatedLocalization> Acquire(std::span<const Protein> proteins,
                                           const Microscope& microscope, std::uint64_t seed,
                                           Runner& runner);

}  // namespace unblink
