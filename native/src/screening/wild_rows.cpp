#include "screening/wild_rows.h"

#include <algorithm>
#include <functional>

namespace unblink {
namespace {

// The numbers in this file are judgements, which err on the side of keeping rows.

// At each end of a coordinate, up to 5 rows can be wild, or one in 1000 if that is more, but never
// over one in 10. More rows than that are taken to be part of the sample.
constexpr std::size_t kFewWildRows = 5;
constexpr std::size_t kRowsPerWildRow = 1000;
constexpr std::size_t kFewestRowsPerWildRow = 10;
// A wild row lies beyond a gap this many times as wide as the span of the other rows.
constexpr double kWildGapInSpans = 3;
// The least spans, so that a table of one tight cluster or one burst does not make all else wild.
constexpr double kSmallestField = 1000;      // In nm.
constexpr double kShortestRecording = 1000;  // In frames.

// One coordinate of all rows, with its few lowest and highest values in order.
class Tails {
 public:
  template <class Coordinate>
  Tails(const std::vector<Localization>& rows, Coordinate coordinate)
      : few_(std::min(rows.size() / kFewestRowsPerWildRow,
                      std::max(kFewWildRows, rows.size() / kRowsPerWildRow))) {
    values_.reserve(rows.size());
    for (const Localization& l : rows) values_.push_back(std::invoke(coordinate, l));
    const auto count = static_cast<std::ptrdiff_t>(few_);
    const auto low = values_.begin() + count;
    const auto high = values_.end() - 1 - count;
    std::nth_element(values_.begin(), low, values_.end());
    std::sort(values_.begin(), low);
    if (high == low) return;
    std::nth_element(low + 1, high, values_.end());
    std::sort(high, values_.end());
  }

  // Of all but the few at each end.
  double span() const { return values_[values_.size() - 1 - few_] - values_[few_]; }

  // The lowest and highest value that can be reached without crossing a wild gap.
  std::pair<double, double> Reach(double span) const {
    std::size_t low = few_;
    std::size_t high = values_.size() - 1 - few_;
    while (low > 0 && values_[low] - values_[low - 1] <= kWildGapInSpans * span) --low;
    while (high + 1 < values_.size() && values_[high + 1] - values_[high] <= kWildGapInSpans * span)
      ++high;
    return {values_[low], values_[high]};
  }

 private:
  std::size_t few_;
  std::vector<double> values_;
};

bool IsOutside(double value, const std::pair<double, double>& range) {
  return value < range.first || value > range.second;
}

}  // namespace

LeftOut RemoveFarPositions(std::vector<Localization>& rows, const std::optional<Region>& region) {
  const Tails across(rows, &Localization::x);
  const Tails down(rows, &Localization::y);
  const double span = std::max({across.span(), down.span(), kSmallestField});
  const auto xs = across.Reach(span);
  const auto ys = down.Reach(span);
  return LeaveOut(rows, [&](std::size_t i) {
    return (IsOutside(rows[i].x, xs) || IsOutside(rows[i].y, ys)) &&
           !(region && region->Contains(rows[i]));
  });
}

LeftOut RemoveFarFrames(std::vector<Localization>& rows) {
  const Tails tails(rows, &Localization::frame);
  const auto frames = tails.Reach(std::max(tails.span(), kShortestRecording));
  return LeaveOut(rows, [&](std::size_t i) { return IsOutside(rows[i].frame, frames); });
}

LeftOut RemoveFailedFits(std::vector<Localization>& rows) {
  const double largest = kLargestUncertainty * MedianUncertainty(rows);
  return LeaveOut(rows, [&](std::size_t i) { return rows[i].uncertainty > largest; });
}

}  // namespace unblink
