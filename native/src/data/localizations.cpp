#include "data/localizations.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include <boost/sort/spreadsort/integer_sort.hpp>

#include "numerics/statistics.h"

namespace unblink {

void SortFrames(std::vector<Frame>& frames) {
  if (frames.empty()) return;
  const auto [first, last] = std::ranges::minmax(frames);
  if (std::cmp_greater(std::int64_t{last} - first, frames.size())) {
    boost::sort::spreadsort::integer_sort(frames.begin(), frames.end());
    return;
  }
  // With several to a frame, counting them is faster still.
  std::vector<std::uint32_t> counts(last - first + 1);
  for (const Frame frame : frames) ++counts[frame - first];
  auto next = frames.begin();
  for (Frame frame = first; const std::uint32_t count : counts)
    next = std::fill_n(next, count, frame++);
}

double MedianUncertainty(const std::vector<Localization>& rows) {
  // A sample tells between which values the median nearly always lies, and only those are kept.
  // The margin is a share of the rows, and about four standard errors.
  constexpr std::size_t kSampled = 4000;
  constexpr double kMargin = 0.03;
  std::vector<double> sample;
  for (std::size_t i = 0; i < rows.size(); i += 1 + rows.size() / kSampled)
    sample.push_back(rows[i].uncertainty);
  const std::size_t rank = (rows.size() - 1) / 2;
  const auto between = [&](double low, double high) -> std::optional<double> {
    std::vector<double> kept;
    std::size_t below = 0;
    for (const Localization& l : rows) {
      below += l.uncertainty < low ? 1 : 0;
      if (std::min(l.uncertainty - low, high - l.uncertainty) >= 0) kept.push_back(l.uncertainty);
    }
    if (rank < below || rank >= below + kept.size()) return std::nullopt;
    const auto median = kept.begin() + static_cast<std::ptrdiff_t>(rank - below);
    std::ranges::nth_element(kept, median);
    return *median;
  };
  if (const auto median = between(Quantile(sample, 0.5 - kMargin), Quantile(sample, 0.5 + kMargin)))
    return *median;
  constexpr double kEndless = std::numeric_limits<double>::infinity();
  return between(-kEndless, kEndless).value_or(sample.front());
}

}  // namespace unblink
