#pragma once

#include "models/cluster_model.h"

namespace unblink {

// Small Gaussian clusters, and independent large ones. The usual parameters are of the small ones.
const ClusterModel& TwoPopulations();

}  // namespace unblink
