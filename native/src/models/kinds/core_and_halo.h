#pragma once

#include "models/cluster_model.h"

namespace unblink {

// Poisson clusters whose shape is the sum of two Gaussians.
const ClusterModel& CoreAndHalo();

}  // namespace unblink
