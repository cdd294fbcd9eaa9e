#pragma once

#include <cstdint>
#include <vector>

#include "fitting/centre_sampler.h"

namespace unblink {

// One value for each point.
struct Membership {
  std::vector<std::uint32_t> clusters;  // From 1, in the order of their first points; 0 for none.
  std::vector<double> unclustered;      // The chance of being among the random points.
  std::vector<double> confidence;       // The share of the samples that agree with `clusters`.
};

// Patches of any count, and of any size up to about half the distance `longest`, among random
// points.
ShotNoise PatchesAlone(const PointModel& model, const Region& region, double longest);
// The same beside the model's clusters, whose counts vary as fitted.
ShotNoise ClustersAndPatches(const PointModel& model, const Region& region, double longest);

// Judgements that trade time against Monte Carlo error.
struct MembershipRun {
  int samples = 100;  // Gives confidences in steps of 1%.
  int sweeps_per_sample = 3;
  // Patches are rare, and must still be tried near most points in the course of a run.
  double fewest_centres_per_point = 0.1;
};
// In simulations of 30,000 molecules, this assigns them as well.
inline constexpr MembershipRun kMembershipOfWholeCell{50, 2, 0.04};

// The consensus of several partitions, drawn under the process. If that has patches, the
// frequencies of its kinds and the background are first refitted. Every cluster has two points or
// more. Points with no errors of their own have `precision`.
Membership FindMembership(const Pattern& pattern, const Region& region, const ShotNoise& process,
                          double precision, const MembershipRun& run, std::uint64_t seed,
                          Runner& runner);

}  // namespace unblink
