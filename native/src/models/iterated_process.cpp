#include "models/iterated_process.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>

#include "base/draws.h"
#include "geometry/region_cover.h"
#include "models/cluster_shape.h"
#include "models/correlated_points.h"

namespace unblink {
namespace {

using enum Scattering::Kind;

// Here and below, masses are of the density squared times g - 1.
GaussianPairs PairsOf(const Scattering& scattering, double density) {
  const double squared = scattering.range * scattering.range;
  const double height = scattering.kind == kPermanental ? 2 : -1;
  return {squared / 8, scattering.kind == kPoisson
                           ? 0
                           : density * density * height * std::numbers::pi * squared / 2};
}

// Joins parts of nearly one variance, or their number would triple with each generation.
std::vector<GaussianPairs> Merged(std::vector<GaussianPairs> parts) {
  // Relative. A judgement: it moves a part's width by less than any estimate could show.
  constexpr double kVarianceTolerance = 1e-4;
  std::erase_if(parts, [](const GaussianPairs& part) { return part.mass == 0; });
  std::ranges::sort(parts, {}, &GaussianPairs::variance);
  std::vector<GaussianPairs> merged;
  for (const GaussianPairs& part : parts) {
    if (merged.empty() || part.variance > merged.back().variance * (1 + kVarianceTolerance)) {
      merged.push_back(part);
    } else {
      merged.back().mass += part.mass;
    }
  }
  return merged;
}

// From a point to its descendants after these steps.
double Reach(std::span<const Reproduction> steps) {
  // In standard deviations. A Gaussian has exp(-kReach^2 / 2), or 4e-5, of its mass beyond.
  constexpr double kReach = 4.5;
  double variance = 0;
  for (const Reproduction& step : steps) variance += step.spread * step.spread;
  return kReach * std::sqrt(variance);
}

void Scatter(const Scattering& scattering, double density, const Region& region, double margin,
             Random& random, const MoleculeSink& sink) {
  if (density == 0) return;
  if (scattering.kind != kPoisson) {
    const auto draw = scattering.kind == kDeterminantal ? DrawDeterminantal : DrawPermanental;
    draw(region, margin, density, scattering.range, random, sink);
    return;
  }
  const RegionCover cover(region, margin);
  for (auto left = DrawPoisson(density * cover.area(), random); left > 0; --left)
    sink(cover.Draw(random));
}

void Reproduce(const Point& parent, const Reproduction& step, Random& random,
               const MoleculeSink& sink) {
  const double variance = step.variation * step.variation;
  const double random_effect = variance > 0 ? DrawGamma(1 / variance, variance, random) : 1;
  const ClusterShape kernel{.size = step.spread};
  for (auto left = DrawPoisson(random_effect * step.offspring, random); left > 0; --left) {
    if (Uniform(random) < step.survival) sink(kernel.DrawAround(parent, random));
  }
  if (Uniform(random) < step.retention) sink(parent);
}

}  // namespace

IteratedProcess IteratedProcess::Limit(const Scattering& scattering, const Reproduction& step) {
  // The share of the points that may still descend from the start. A judgement: the generations
  // needed grow with its logarithm.
  constexpr double kShareFromStart = 1e-4;
  const double generations =
      std::ceil(std::log(kShareFromStart) / std::log(std::max(step.Growth(), kShareFromStart)));
  return {scattering, step.newcomers / (1 - step.Growth()),
          std::vector(static_cast<std::size_t>(generations), step), /*starts_at_random=*/true};
}

double IteratedProcess::Intensity() const {
  double density = first_density;
  for (const Reproduction& step : steps) density = density * step.Growth() + step.newcomers;
  return density;
}

// The recursion behind Theorem 3.3 of Møller and Christoffersen (2018). Two points of a generation
// come from two parents, from one parent, or are both new. Each that is an offspring adds half the
// kernel's variance.
std::vector<GaussianPairs> IteratedProcess::Pairs() const {
  double density = first_density;
  std::vector<GaussianPairs> parts = {PairsOf(FirstScattering(), density)};
  for (const Reproduction& step : steps) {
    const double born = step.offspring * step.survival;
    const double kept = step.retention;
    const double moved = step.spread * step.spread / 2;
    std::vector<GaussianPairs> next = {
        {2 * moved, density * (1 + step.variation * step.variation) * born * born},
        {moved, density * 2 * born * kept},
        PairsOf(scattering, step.newcomers)};
    for (const auto& [variance, mass] : parts) {
      next.insert(next.end(), {{variance, mass * kept * kept},
                               {variance + moved, mass * 2 * born * kept},
                               {variance + 2 * moved, mass * born * born}});
    }
    parts = Merged(std::move(next));
    density = density * step.Growth() + step.newcomers;
  }
  for (GaussianPairs& part : parts) part.mass /= density * density;
  return parts;
}

std::vector<Point> IteratedProcess::Draw(const Region& region, Random& random,
                                         Runner& runner) const {
  std::vector<Point> points;
  const MoleculeSink keep = [&](const Point& point) {
    points.push_back(point);
    if (points.size() % 256 == 0) runner.CheckCancel();
  };
  std::span left(steps);
  Scatter(FirstScattering(), first_density, region, Reach(left), random, keep);
  for (const Reproduction& step : steps) {
    left = left.subspan(1);
    for (const Point& parent : std::exchange(points, {})) Reproduce(parent, step, random, keep);
    Scatter(scattering, step.newcomers, region, Reach(left), random, keep);
  }
  std::erase_if(points, [&](const Point& point) { return !region.Contains(point); });
  return points;
}

double IteratedProcess::Effort(const Region& region) const {
  double density = first_density;
  double made = density;
  for (const Reproduction& step : steps) {
    made += density * (step.offspring + 1) + step.newcomers;
    density = density * step.Growth() + step.newcomers;
  }
  return made * RegionCover(region, Reach(steps)).area();
}

}  // namespace unblink
