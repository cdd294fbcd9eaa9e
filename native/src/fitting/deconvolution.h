#pragma once

#include "fitting/pair_annuli.h"

namespace unblink {

// g - 1 of the true positions in each annulus, from the `blurred` one of positions that have the
// errors of `model`. No shape of cluster is assumed. It inverts the relation between their Fourier
// transforms in section 3 of Andersen and others (2018), as far as the noise allows.
Eigen::ArrayXd Deconvolved(const PairAnnuli& annuli, const Eigen::ArrayXd& blurred,
                           const PointModel& model);

}  // namespace unblink
