#pragma once

#include "models/cluster_model.h"

namespace unblink {

// g - 1 falls as r^(-1/4) exp(-r / size).
const ClusterModel& Ising();

}  // namespace unblink
