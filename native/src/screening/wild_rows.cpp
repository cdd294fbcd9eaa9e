#include "screening/wild_rows.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <ranges>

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
  Tails(const std::vector<Localization>& rows, Coordinate coordinate) {
    const std::size_t few = std::min(rows.size() / kFewestRowsPerWildRow,
                                     std::max(kFewWildRows, rows.size() / kRowsPerWildRow));
    lowest_.resize(few + 1);
    highest_.resize(few + 1);
    const auto values = rows | std::views::transform(coordinate);
    std::ranges::partial_sort_copy(values, lowest_);
    // Frames rise, so the highest are soonest found from the end.
    std::ranges::partial_sort_copy(values | std::views::reverse, highest_, std::greater());
  }

  // Of all but the few at each end.
  double span() const { return highest_.back() - lowest_.back(); }

  // The lowest and highest value that can be reached without crossing a wild gap.
  std::pair<double, double> Reach(double span) const {
    const auto outermost = [&](const std::vector<double>& tail) {
      std::size_t i = tail.size() - 1;
      while (i > 0 && std::abs(tail[i] - tail[i - 1]) <= kWildGapInSpans * span) --i;
      return tail[i];
    };
    return {outermost(lowest_), outermost(highest_)};
  }

 private:
  // From the outside in, up to the first value that cannot be wild.
  std::vector<double> lowest_;
  std::vector<double> highest_;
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
