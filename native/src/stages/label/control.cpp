#include "stages/label/control.h"

#include <numeric>

namespace unblink {

double Control::Molecules() const {
  return std::accumulate(burst_counts.begin(), burst_counts.end(), 0.0);
}

}  // namespace unblink
