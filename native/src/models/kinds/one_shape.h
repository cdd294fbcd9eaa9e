// Random centres, each with its molecules in one shape. Thomas() is one of them.
#pragma once

#include "models/cluster_model.h"

namespace unblink {

const ClusterModel& DoubleThomas();  // Thomas(), under the name of Andersen and others (2018).
const ClusterModel& ThomasExponential();
const ClusterModel& Matern();
// What that is in three dimensions, as it is seen along z.
const ClusterModel& Balls();
const ClusterModel& Cauchy();
const ClusterModel& VarianceGamma();

}  // namespace unblink
