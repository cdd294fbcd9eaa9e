#include "data/localizations.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include <boost/sort/spreadsort/integer_sort.hpp>

#include "numerics/statistics.h"

namespace unblink {

void SortFrames(std::vector<Frame>& frames) {
  boost::sort::spreadsort::integer_sort(frames.begin(), frames.end());
}

double MedianUncertainty(const std::vector<Localization>& rows) {
  std::vector<double> stated;
  stated.reserve(rows.size());
  for (const Localization& l : rows) stated.push_back(l.uncertainty);
  return Quantile(std::move(stated), 0.5);
}

}  // namespace unblink
