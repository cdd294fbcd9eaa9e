#include "screening/wild_rows.h"

#include <algorithm>
#include <functional>

namespace unblink {
namespace {

// One coordinate of all rows, with its few lowest and highest values in order.
class Tails {
 public:
  template <class Coordinate>
  Tails(const std::vector<Localization>& rows, Coordinate coordinate)
      : few_(std::min(rows.size() / 10, std::max<std::size_t>(5, rows.size() / 1000))) {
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

  // The lowest and highest value that can be reached without crossing a gap of three spans.
  std::pair<double, double> Reach(double span) const {
    std::size_t low = few_;
    std::size_t high = values_.size() - 1 - few_;
    while (low > 0 && values_[low] - values_[low - 1] <= 3 * span) --low;
    while (high + 1 < values_.size() && values_[high + 1] - values_[high] <= 3 * span) ++high;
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
  constexpr double kSmallestField = 1000;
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
  constexpr double kShortestRecording = 1000;
  const Tails tails(rows, &Localization::frame);
  const auto frames = tails.Reach(std::max(tails.span(), kShortestRecording));
  return LeaveOut(rows, [&](std::size_t i) { return IsOutside(rows[i].frame, frames); });
}

LeftOut RemoveFailedFits(std::vector<Localization>& rows) {
  const double largest = kLargestUncertainty * MedianUncertainty(rows);
  return LeaveOut(rows, [&](std::size_t i) { return rows[i].uncertainty > largest; });
}

}  // namespace unblink
