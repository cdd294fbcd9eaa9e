// Clusters in three dimensions. Seen along z, they are those of the planar models.
#pragma once

#include <span>
#include <vector>

#include "geometry/slab.h"
#include "models/point_model.h"

namespace unblink {

// The form that a model takes in 3D. Throws OptionError if it has none.
const ClusterModel& InThreeDimensions(const ClusterModel& model);

struct PointsInSlab {
  std::vector<Point> points;
  std::vector<double> depths;
  std::vector<double> depth_errors;
};

// Draws such a model's points in a region times a slab, with those from centres outside. Centres
// and random points lie as deep as the slab's density says. Each point's error in z is one of
// `depth_errors`, scaled to the model's. With none, all are equal.
PointsInSlab DrawInSlab(const PointModel& model, const Region& region, const Slab& slab,
                        std::span<const double> depth_errors, Random& random, Runner& runner);

}  // namespace unblink
