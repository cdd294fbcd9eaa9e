#pragma once

#include <vector>

#include "fitting/model_family.h"
#include "fitting/pair_annuli.h"

namespace unblink {

// Where fits of the pairs begin, as ModelFamily::ToLogs. Empty if no scale suits them.
std::vector<Eigen::VectorXd> StartingLogs(const PairAnnuli& annuli, const ModelFamily& family,
                                          const Eigen::MatrixXd& whitening);

}  // namespace unblink
