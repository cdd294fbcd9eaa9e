#pragma once

#include <cstdint>
#include <vector>

#include "fitting/centre_sampler.h"

namespace unblink {

// A patch that is no round Gaussian takes several centres to fill. This gives each of the sampler's
// centres the number of its patch, from 1.
// `intensity` is the mean of all points.
std::vector<std::uint32_t> JoinIntoPatches(const CentreSampler& sampler, double precision,
                                           double intensity);

}  // namespace unblink
