// Line cluster processes (Møller, Safavimanesh and Rasmussen, 2016): points are scattered around
// parallel lines that cross the whole volume. Seen along the lines, they are a planar cluster
// process.
#pragma once

#include "columnar/volume.h"
#include "models/point_model.h"

namespace unblink::columnar {

// `section` is that planar process, for the volume's length along the axis. The points lie at
// independent heights, and are thinned to the volume's density.
Pattern DrawLineClusters(const PointModel& section, const Basis& basis, const Volume& volume,
                         Random& random, Runner& runner);

}  // namespace unblink::columnar
