#pragma once

#include <cstdint>

#include "base/random.h"

namespace unblink {

std::int64_t DrawPoisson(double mean, Random& random);
// With a mean of 0 and a variance of 1.
double DrawNormal(Random& random);
double DrawGamma(double shape, double scale, Random& random);

}  // namespace unblink
