#pragma once

#include "models/cluster_model.h"

namespace unblink {

// Gaussian clusters whose centres keep as far apart as a determinantal process can: the
// determinantal Thomas process of Møller and Christoffersen (2018).
const ClusterModel& SpacedClusters();

}  // namespace unblink
