#include "drift/far_jump.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include <Eigen/Core>

#include "geometry/neighbor_search.h"

namespace unblink {
namespace {

using Eigen::ArrayXXd;
using Eigen::Index;

// The numbers in this file are judgements.

// Offsets are counted in squares of this side in nm, up to so many squares each way.
constexpr double kSquare = 40;
constexpr Index kFarthest = 56;
// In squares. A peak is the mean within the first distance, less that within the second.
constexpr Index kPeak = 1;
constexpr Index kSurroundings = 4;
// The recording is cut into so many parts, and so many of them on each side of a cut are compared.
// A few see one jump among several, and all see one in a faint structure.
constexpr std::size_t kPartsOfRecording = 16;
constexpr std::array<std::size_t, 2> kPartsCompared = {2, kPartsOfRecording};
// A spot counts once for each of so many slices of a side in which it is lit. So a bead weighs
// much, and a molecule that blinks often does not.
constexpr std::size_t kSlices = 16;
// A jump's peak must be so many times the map's noise, and so many times any other peak.
constexpr double kLeastJumpEvidence = 7;
constexpr double kLeastLead = 1.5;
// These bound the time.
constexpr std::size_t kMostBursts = 30'000;
constexpr std::size_t kMostPairs = 1'000'000;

struct Spot : Point {
  double weight = 0;
  std::size_t last_slice = kSlices;
};

// The heaviest come first.
std::vector<Spot> SpotsOf(std::span<const std::uint32_t> bursts, std::span<const Point> places) {
  std::map<std::pair<double, double>, Spot> squares;
  for (std::size_t i = 0; i < bursts.size(); ++i) {
    const Point& place = places[bursts[i]];
    Spot& spot = squares[{std::floor(place.x / kSquare), std::floor(place.y / kSquare)}];
    const std::size_t slice = i * kSlices / bursts.size();
    spot = {place, spot.weight + (slice == spot.last_slice ? 0 : 1), slice};
  }
  std::vector<Spot> spots;
  spots.reserve(squares.size());
  for (const auto& [square, spot] : squares) spots.push_back(spot);
  std::ranges::stable_sort(spots, std::greater(), &Spot::weight);
  return spots;
}

ArrayXXd CrossCorrelation(const std::vector<Spot>& before, const std::vector<Spot>& after) {
  constexpr double kSide = kSquare * kFarthest;
  ArrayXXd map = ArrayXXd::Zero(2 * kFarthest + 1, 2 * kFarthest + 1);
  const NeighborSearch search(before, kSide / 2);
  std::size_t pairs = 0;
  for (auto late = after.begin(); late != after.end() && pairs < kMostPairs; ++late) {
    search.ForEachWithin(*late, std::numbers::sqrt2 * kSide, [&](std::uint32_t i, double) {
      const double x = (late->x - before[i].x + kSide) / kSquare + 0.5;
      const double y = (late->y - before[i].y + kSide) / kSquare + 0.5;
      if (std::min(x, y) < 0 || std::max(x, y) >= 2 * kFarthest + 1) return;
      map(static_cast<Index>(x), static_cast<Index>(y)) += late->weight * before[i].weight;
      ++pairs;
    });
  }
  return map;
}

struct Peak {
  double evidence = 0;
  Point offset;
};

Peak PeakOf(const ArrayXXd& map) {
  constexpr Index kMiddle = kFarthest - kSurroundings;
  ArrayXXd peaks = ArrayXXd::NullaryExpr(2 * kMiddle + 1, 2 * kMiddle + 1, [&](Index x, Index y) {
    constexpr Index kInset = kSurroundings - kPeak;
    return map.block<2 * kPeak + 1, 2 * kPeak + 1>(x + kInset, y + kInset).mean() -
           map.block<2 * kSurroundings + 1, 2 * kSurroundings + 1>(x, y).mean();
  });
  Index x = 0;
  Index y = 0;
  const double highest = peaks.maxCoeff(&x, &y);
  if (std::max(std::abs(x - kMiddle), std::abs(y - kMiddle)) <= kPeak) return {};
  const auto around = [&](Index centre) {
    return Eigen::seq(std::max<Index>(centre - kSurroundings, 0),
                      std::min(centre + kSurroundings, 2 * kMiddle));
  };
  peaks(around(x), around(y)) = 0;
  if (highest <= kLeastLead * peaks.maxCoeff()) return {};
  // The centre of mass places the peak within its square.
  const auto top =
      map.block<2 * kPeak + 1, 2 * kPeak + 1>(x + kSurroundings - kPeak, y + kSurroundings - kPeak);
  const Eigen::ArrayXd steps = Eigen::ArrayXd::LinSpaced(2 * kPeak + 1, -kPeak, kPeak) / top.sum();
  return {highest / std::sqrt(peaks.square().mean() + 1e-100),
          {kSquare * (static_cast<double>(x - kMiddle) + (top.rowwise().sum() * steps).sum()),
           kSquare * (static_cast<double>(y - kMiddle) +
                      (top.colwise().sum().transpose() * steps).sum())}};
}

}  // namespace

std::optional<Point> FindFarJump(std::span<const Burst> bursts, std::span<const Point> places,
                                 Runner& runner) {
  const std::vector<std::uint32_t> sample = SampleOfBursts(bursts, kMostBursts);
  if (sample.size() < kPartsOfRecording) return std::nullopt;
  const auto spots_in = [&](std::size_t first_part, std::size_t end_part) {
    const std::size_t begin = sample.size() * first_part / kPartsOfRecording;
    return SpotsOf(
        std::span(sample).subspan(begin, sample.size() * end_part / kPartsOfRecording - begin),
        places);
  };
  std::vector<Peak> peaks((kPartsOfRecording - 1) * kPartsCompared.size());
  runner.ForEach(peaks.size(), [&](std::size_t i) {
    const std::size_t cut = i / kPartsCompared.size() + 1;
    const std::size_t parts = kPartsCompared.at(i % kPartsCompared.size());
    peaks[i] = PeakOf(CrossCorrelation(spots_in(cut - std::min(cut, parts), cut),
                                       spots_in(cut, std::min(cut + parts, kPartsOfRecording))));
  });
  const Peak best = std::ranges::max(peaks, {}, &Peak::evidence);
  return best.evidence > kLeastJumpEvidence ? std::optional(best.offset) : std::nullopt;
}

}  // namespace unblink
