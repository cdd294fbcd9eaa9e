#pragma once

#include "models/cluster_model.h"

namespace unblink {

// Gaussian clusters, whose centres lie in Gaussian domains.
const ClusterModel& Nested();

}  // namespace unblink
