#pragma once

#include <cstdint>
#include <vector>

#include "models/point_model.h"
#include "summary/observed_region.h"

namespace unblink {

// One value for each point.
struct Membership {
  std::vector<std::uint32_t> clusters;  // From 1, in the order of their first points; 0 for none.
  std::vector<double> unclustered;      // The chance of being among the random points.
  std::vector<double> confidence;       // The share of the samples that agree with `clusters`.
};

// The consensus of `samples` partitions, drawn under Gaussian clusters of the model's spread. Every
// cluster has two points or more.
Membership FindMembership(const Pattern& pattern, const Region& region, const PointModel& model,
                          int samples, std::uint64_t seed, Runner& runner);

}  // namespace unblink
