#include "linking/refit/cell_mixture.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include <Eigen/Core>

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;

// The numbers in this file are judgements.

// In nm. Finer cells would follow clusters, and take their briefest molecules for background.
constexpr double kNarrowestCell = 500;
constexpr int kMostHalvings = 20;
constexpr double kMostObservations = 5000;
constexpr int kMixtureIterations = 40;
// The even spread counts as if it had predicted so many blinks more. It keeps every place possible.
constexpr double kPriorOfEven = 2;

// Numbers keys from 0, in the order in which they first come.
class Numbering {
 public:
  std::uint32_t Of(std::uint64_t column, std::uint64_t row) {
    return numbers_.try_emplace((row << 32U) | column, numbers_.size()).first->second;
  }
  std::size_t size() const { return numbers_.size(); }

 private:
  std::unordered_map<std::uint64_t, std::uint32_t> numbers_;
};

}  // namespace

CellMixture::CellMixture(const Recording& recording, std::span<const Blink> blinks) {
  const Rectangle& box = recording.window;
  const Point sides{box.x1 - box.x0, box.y1 - box.y0};
  const auto halvings_of = [](double side) {
    return std::clamp(static_cast<int>(std::log2(side / kNarrowestCell)), 0, kMostHalvings);
  };
  const int halvings_across = halvings_of(sides.x);
  const int halvings_down = halvings_of(sides.y);
  const auto index = [](double share, int halvings) {
    const double cells = std::ldexp(1, halvings);
    return static_cast<std::uint64_t>(std::clamp(share * cells, 0.0, cells - 1));
  };
  Numbering finest;
  std::vector<Point> members;  // One of each finest cell, as shares of the sides.
  finest_cells_.reserve(blinks.size());
  for (const Blink& blink : blinks) {
    const Point place{(blink.x - box.x0) / sides.x, (blink.y - box.y0) / sides.y};
    finest_cells_.push_back(
        finest.Of(index(place.x, halvings_across), index(place.y, halvings_down)));
    if (finest.size() > members.size()) members.push_back(place);
  }
  for (int doublings = 0; doublings < std::max(halvings_across, halvings_down); ++doublings) {
    const int across = std::max(halvings_across - doublings, 0);
    const int down = std::max(halvings_down - doublings, 0);
    Numbering numbering;
    Histogram& histogram = histograms_.emplace_back();
    for (const Point& member : members)
      histogram.cells.push_back(numbering.Of(index(member.x, across), index(member.y, down)));
    histogram.used_cells = numbering.size();
    histogram.cells_in_whole = std::ldexp(recording.area / box.Area(), across + down);
  }
}

std::vector<float> CellMixture::Relative(std::span<const float> weights,
                                         std::span<const float> rival) const {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  std::vector<float> relative(weights.size(), 1);
  if (histograms_.empty() || total <= 1) return relative;
  // A column for each finest cell. The last row is that of the even spread.
  const Index even = std::ssize(histograms_);
  Eigen::ArrayXXd densities =
      Eigen::ArrayXXd::Ones(even + 1, std::ssize(histograms_.front().cells));
  ArrayXd of_one = ArrayXd::Zero(even + 1);  // What a blink adds to its own density.
  ArrayXd in_finest = ArrayXd::Zero(densities.cols());
  for (std::size_t i = 0; i < weights.size(); ++i) in_finest[finest_cells_[i]] += weights[i];
  for (Index level = 0; level < even; ++level) {
    const Histogram& histogram = histograms_[level];
    std::vector<double> sums(histogram.used_cells);
    for (Index cell = 0; cell < in_finest.size(); ++cell)
      sums[histogram.cells[cell]] += in_finest[cell];
    of_one[level] = histogram.cells_in_whole / total;
    for (Index cell = 0; cell < in_finest.size(); ++cell)
      densities(level, cell) = sums[histogram.cells[cell]] * of_one[level];
  }

  const auto rival_at = [&](std::size_t i) -> double { return rival.empty() ? 0 : rival[i]; };
  // Blinks are observed by systematic sampling, so each observation counts alike.
  const double spacing = std::max(total / kMostObservations, 0.5);
  Eigen::MatrixXd observed(even + 2, static_cast<Index>(total / spacing));
  Index count = 0;
  double passed = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    passed += weights[i];
    while (count < observed.cols() && (static_cast<double>(count) + 0.5) * spacing < passed)
      observed.col(count++) << (densities.col(finest_cells_[i]) - weights[i] * of_one).max(0.0),
          rival_at(i);
  }
  ArrayXd shares = ArrayXd::Ones(even + 2);
  for (int iteration = 0; iteration < kMixtureIterations; ++iteration) {
    const auto seen = observed.leftCols(count);
    shares *= spacing * (seen * (seen.transpose() * shares.matrix()).cwiseInverse()).array();
    shares[even] += kPriorOfEven;
    shares /= shares.sum();
  }
  const Eigen::VectorXd mixed = densities.matrix().transpose() * shares.head(even + 1).matrix();
  const double own = (shares.head(even + 1) * of_one).sum();
  for (std::size_t i = 0; i < weights.size(); ++i)
    relative[i] =
        static_cast<float>(std::max(mixed[finest_cells_[i]] - weights[i] * own, shares[even]) +
                           shares[even + 1] * rival_at(i));
  return relative;
}

}  // namespace unblink
