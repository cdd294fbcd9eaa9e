#include "base/draws.h"

#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>

namespace unblink {

std::int64_t DrawPoisson(double mean, Random& random) {
  return mean > 0 ? boost::random::poisson_distribution<std::int64_t>(mean)(random) : 0;
}

double DrawNormal(Random& random) { return boost::random::normal_distribution<>()(random); }

double DrawGamma(double shape, double scale, Random& random) {
  return boost::random::gamma_distribution<>(shape, scale)(random);
}

}  // namespace unblink
