#pragma once

#include "models/cluster_model.h"

namespace unblink {

// g - 1 is (size / r)^exponent.
const ClusterModel& PowerLaw();

}  // namespace unblink
