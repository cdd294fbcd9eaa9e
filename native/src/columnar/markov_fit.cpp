#include "columnar/markov_fit.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>

#include "geometry/neighbor_search.h"

namespace unblink::columnar {
namespace {

// Of the near and the far factor.
using Logs = std::array<double, 2>;

struct Expansion {
  double value = 0;
  Logs slope{};
  std::array<double, 3> curvature{};  // Less the second derivatives: near, mixed and far.
};

// A neighbour enters or leaves the regions of a point that moves up its chord.
struct Event {
  double height = 0;
  std::int16_t core = 0;
  std::int16_t near = 0;
  std::int16_t far = 0;
};

void AddEvents(double height, const Reaches& reaches, std::vector<Event>& events) {
  const bool has_far = reaches.far > reaches.near;
  for (const std::int16_t sign : {std::int16_t{1}, std::int16_t{-1}}) {
    if (reaches.core > 0) events.push_back({height - sign * reaches.core, sign});
    if (reaches.near > 0) {
      events.push_back(
          {height - sign * reaches.near, 0, sign, static_cast<std::int16_t>(has_far ? -sign : 0)});
    }
    if (has_far) events.push_back({height - sign * reaches.far, 0, 0, sign});
  }
}

// The lengths that a search varies.
std::vector<double*> LengthsOf(MarkovField& field) {
  if (field.shape == FieldShape::kBall) return {&field.near.radius};
  if (field.shape != FieldShape::kTwoCylinders) return {&field.near.radius, &field.near.reach};
  return {&field.near.radius, &field.near.reach, &field.far.radius, &field.far.reach};
}

}  // namespace

// The stretches of each chord on which the counts of neighbours are constant.
class PseudoLikelihood::Pieces {
 public:
  Pieces(std::span<const Conditional> conditionals, const MarkovField& field) {
    std::vector<Event> events;
    for (const Conditional& point : conditionals) {
      events.clear();
      Piece piece;
      for (const auto& [across, height] : point.neighbours) {
        if (across > std::max(field.hard_core, field.near.radius)) break;
        const Reaches reaches = field.ReachesAt(across);
        AddEvents(height, reaches, events);
        if (std::abs(height) < reaches.far)
          --(std::abs(height) < reaches.near ? piece.near : piece.far);
      }
      std::ranges::sort(events, {}, &Event::height);
      events.push_back({point.chord.high});
      int cores = 0;
      double below = 0;
      const std::size_t begin = pieces_.size();
      for (const Event& event : events) {
        const double mass = point.MassBelow(event.height);
        piece.mass = mass - below;
        if (cores == 0 && piece.mass > 0) Add(piece, begin);
        below = std::max(below, mass);
        cores += event.core;
        piece.near += event.near;
        piece.far += event.far;
      }
      if (pieces_.size() > begin) ends_.push_back(pieces_.size());
    }
  }

  Expansion At(const Logs& logs) const {
    const std::vector<double> of_near = Powers(logs[0]);
    const std::vector<double> of_far = Powers(logs[1]);
    Expansion sum;
    std::size_t next = 0;
    for (const std::size_t end : ends_) {
      double total = 0;
      Logs mean{};
      std::array<double, 3> squares{};
      for (; next < end; ++next) {
        const auto& [mass, near, far] = pieces_[next];
        const double weight = mass * of_near[near + most_] * of_far[far + most_];
        total += weight;
        mean = {mean[0] + weight * near, mean[1] + weight * far};
        squares = {squares[0] + weight * near * near, squares[1] + weight * near * far,
                   squares[2] + weight * far * far};
      }
      mean = {mean[0] / total, mean[1] / total};
      sum.value -= std::log(total);
      sum.slope = {sum.slope[0] - mean[0], sum.slope[1] - mean[1]};
      sum.curvature[0] += squares[0] / total - mean[0] * mean[0];
      sum.curvature[1] += squares[1] / total - mean[0] * mean[1];
      sum.curvature[2] += squares[2] / total - mean[1] * mean[1];
    }
    return sum;
  }

 private:
  // The counts are relative to those at the point's own height.
  struct Piece {
    double mass = 0;
    int near = 0;
    int far = 0;
  };

  // The same counts come again and again along a chord, so an earlier piece often takes the mass.
  void Add(const Piece& piece, std::size_t begin) {
    std::size_t& latest =
        latest_[static_cast<std::size_t>(16 * piece.near + piece.far) % latest_.size()];
    if (latest >= begin && latest < pieces_.size() && pieces_[latest].near == piece.near &&
        pieces_[latest].far == piece.far) {
      pieces_[latest].mass += piece.mass;
      return;
    }
    latest = pieces_.size();
    pieces_.push_back(piece);
    most_ = std::max({most_, std::abs(piece.near), std::abs(piece.far)});
  }

  std::vector<double> Powers(double log) const {
    constexpr double kLargestLog = 300;  // The product of two such powers is still finite.
    std::vector<double> powers;
    for (int count = -most_; count <= most_; ++count)
      powers.push_back(std::exp(std::clamp(count * log, -kLargestLog, kLargestLog)));
    return powers;
  }

  std::vector<Piece> pieces_;
  std::vector<std::size_t> ends_;          // Of each point's pieces.
  std::array<std::size_t, 256> latest_{};  // Of the pieces, by a hash of their counts.
  int most_ = 0;
};

double PseudoLikelihood::Conditional::MassBelow(double height) const {
  const double place = std::clamp((height - chord.low) / chord.length(), 0.0, 1.0) * kDensitySteps;
  const auto step = std::min(static_cast<std::size_t>(place), kDensitySteps - 1);
  return mass_below[step] +
         (place - static_cast<double>(step)) * (mass_below[step + 1] - mass_below[step]);
}

PseudoLikelihood::PseudoLikelihood(const Pattern& pattern, const Volume& volume, const Basis& basis,
                                   double radius, double reach, Runner& runner)
    : radius_(radius), reach_(reach), hard_core_(radius) {
  // A judgement that bounds the time of a fit. The paper's samples have under half as many.
  constexpr std::size_t kMostNeighbours = 50'000;
  const std::vector<Point> across = basis.Across(pattern);
  const std::vector<double> heights = basis.Heights(pattern);
  const NeighborSearch search(across, radius);
  std::size_t neighbours = 0;
  double least = radius * radius;
  for (std::size_t place = 0; place < across.size(); ++place) {
    if (place % 256 == 0) runner.CheckCancel();
    search.ForEachPairFrom(
        place, radius, [&](std::uint32_t i, std::uint32_t j, const Point&, double squared) {
          neighbours += 2;
          least = std::min(least, squared + (heights[i] - heights[j]) * (heights[i] - heights[j]));
        });
  }
  hard_core_ = std::sqrt(least);

  for (std::size_t place = 0; place < across.size(); place += neighbours / kMostNeighbours + 1) {
    const std::uint32_t i = search.indices()[place];
    Conditional point{volume.ChordThrough(PlaceOf(pattern, i), basis.axis)};
    if (point.chord.length() <= 0) continue;
    for (std::size_t step = 0; step < kDensitySteps; ++step) {
      const double height = std::lerp(point.chord.low, point.chord.high,
                                      (static_cast<double>(step) + 0.5) / kDensitySteps);
      point.mass_below[step + 1] =
          point.mass_below[step] + volume.DensityAt(PlaceOf(pattern, i) + basis.axis * height);
    }
    search.ForEachWithin(across[i], radius, [&](std::uint32_t j, double squared) {
      if (j != i) point.neighbours.push_back({std::sqrt(squared), heights[j] - heights[i]});
    });
    std::ranges::sort(point.neighbours, {}, &Neighbour::across);
    conditionals_.push_back(std::move(point));
  }
}

// It is concave in the logarithms of the factors, so Newton's method with halved steps finds them.
FieldFit PseudoLikelihood::FitFactors(const MarkovField& field) const {
  constexpr int kMostSteps = 40;
  constexpr double kTolerance = 1e-3;
  constexpr double kLargestLog = 5;  // A region that holds no pair would have a factor of 0.
  constexpr double kRidge = 1e-6;    // Leaves the factor of a region that is not used at 1.
  FieldFit fit{field};
  fit.field.hard_core = hard_core_;
  const Pieces pieces(conditionals_, fit.field);
  Logs logs{};
  Expansion here = pieces.At(logs);
  const double of_hard_core = here.value;
  double length = 1;
  for (int step = 0; step < kMostSteps; ++step) {
    const double near = here.curvature[0] + kRidge;
    const double mixed = here.curvature[1];
    const double far = here.curvature[2] + kRidge;
    const double scale = length / (near * far - mixed * mixed);
    const Logs next = {std::clamp(logs[0] + scale * (far * here.slope[0] - mixed * here.slope[1]),
                                  -kLargestLog, kLargestLog),
                       std::clamp(logs[1] + scale * (near * here.slope[1] - mixed * here.slope[0]),
                                  -kLargestLog, kLargestLog)};
    if (std::abs(next[0] - logs[0]) + std::abs(next[1] - logs[1]) < kTolerance) break;
    if (const Expansion there = pieces.At(next); there.value > here.value) {
      logs = next;
      here = there;
      length = 1;
    } else {
      length /= 2;
    }
  }
  fit.field.near.factor = std::exp(logs[0]);
  fit.field.far.factor = std::exp(logs[1]);
  fit.log_ratio = here.value - of_hard_core;
  return fit;
}

bool PseudoLikelihood::Allows(const MarkovField& field) const {
  const auto& [shape, hard_core, near, far] = field;
  if (near.radius > radius_ || std::max(near.reach, far.reach) > reach_) return false;
  return shape != FieldShape::kTwoCylinders ||
         (far.radius <= near.radius && far.reach > near.reach);
}

// Lengths are shares of the largest. They are judgements, as the steps that follow go on from them.
std::vector<MarkovField> PseudoLikelihood::Grid(FieldShape shape) const {
  std::vector<MarkovField> grid;
  for (const double radius : {0.2, 0.4, 0.6, 0.9}) {
    if (shape == FieldShape::kBall) {
      grid.push_back({shape, 0, {1, radius * radius_}});
      continue;
    }
    for (const double reach : {0.1, 0.2, 0.35, 0.7}) {
      const Interaction near{1, radius * radius_, reach * reach_};
      if (shape != FieldShape::kTwoCylinders) {
        grid.push_back({shape, 0, near});
        continue;
      }
      for (const double narrowing : {0.5, 0.9}) {
        for (const double far : {0.5, 0.8}) {
          if (far > reach)
            grid.push_back({shape, 0, near, {1, narrowing * near.radius, far * reach_}});
        }
      }
    }
  }
  return grid;
}

FieldFit PseudoLikelihood::Fit(FieldShape shape, Runner& runner) const {
  if (shape == FieldShape::kHardCore) return {{shape, hard_core_}};
  FieldFit best{{}, -std::numeric_limits<double>::infinity()};
  const auto improves = [&](const MarkovField& field) {
    runner.CheckCancel();
    if (!Allows(field)) return false;
    const FieldFit fit = FitFactors(field);
    if (fit.log_ratio <= best.log_ratio) return false;
    best = fit;
    return true;
  };
  for (const MarkovField& field : Grid(shape)) improves(field);
  // The pseudo-likelihood jumps wherever a pair enters a region, so it has no slope to follow.
  // The steps grow again once the sharpest lengths are found, to free the others from a lesser
  // peak.
  for (const double factor : {1.3, 1.1, 1.7, 1.25, 1.1, 1.04}) {
    for (std::size_t i = 0; i < LengthsOf(best.field).size(); ++i) {
      const auto scaled = [&](double by) {
        MarkovField field = best.field;
        *LengthsOf(field)[i] *= by;
        return field;
      };
      const double by = improves(scaled(factor)) ? factor : 1 / factor;
      for (bool gains = true; gains;) gains = improves(scaled(by));
    }
  }
  return best;
}

}  // namespace unblink::columnar
