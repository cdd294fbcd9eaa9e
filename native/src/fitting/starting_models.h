#pragma once

#include <vector>

#include "fitting/model_family.h"
#include "fitting/pair_rings.h"

namespace unblink {

// Where fits of the pairs begin, as ModelFamily::ToLogs. Empty if no scale suits them.
std::vector<Eigen::VectorXd> StartingLogs(const PairRings& rings, const ModelFamily& family,
                                          const Eigen::MatrixXd& whitening);

}  // namespace unblink
