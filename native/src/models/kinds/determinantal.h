#pragma once

#include "models/cluster_model.h"

namespace unblink {

// g is 1 - exp(-2 r^2 / size^2) (Lavancier, Møller and Rubak, 2015).
const ClusterModel& Determinantal();

// Throws OptionError if `density` is more than repulsion of this `range`, an option, allows.
void RequireRoomToRepel(const char* option, double range, double density);

}  // namespace unblink
