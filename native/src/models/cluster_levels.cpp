#include "models/cluster_levels.h"

#include <cmath>
#include <numbers>
#include <utility>

#include "numerics/radial_grid.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::ArrayXXd;

double FinestDetail(const PointModel& model) {
  if (model.appearances) return model.precision;
  // A judgement: a shape with a sharp peak or edge needs a finer grid than a Gaussian of its size.
  constexpr int kPeakRefinement = 4;
  const bool has_peak = model.shape.kind != ClusterShape::Kind::kGaussian;
  return std::hypot(model.precision, model.shape.size / (has_peak ? kPeakRefinement : 1));
}

// Think of each point in the disc as marked with the chance 1 - discount. Functions are of the
// distance from the disc's centre to a parent, with a column for each radius.
Neighbourhoods Convolve(const RadialGrid& grid, const ArrayXXd& marked_spectra,
                        const ArrayXd& marked_areas, const std::vector<ClusterLevel>& levels,
                        double intensity) {
  ArrayXXd hit;                    // The chance that a parent has a marked descendant,
  std::vector<ArrayXXd> siblings;  // and by level, that one descends from a sibling of its child.
  siblings.reserve(levels.size());
  ArrayXd hit_area = marked_areas;
  double parents = intensity;
  for (const auto& [spectrum, children] : levels) {
    const ArrayXXd of_child = (siblings.empty() ? grid.Values(marked_spectra.colwise() * spectrum)
                                                : grid.Convolve(hit, spectrum))
                                  .max(0.0)
                                  .min(1.0);
    hit = children.AnyChild(of_child);
    siblings.push_back(children.AnySibling(of_child));
    // The difference falls off fast, even where a heavy tail leaves the grid.
    hit_area = children.mean() * hit_area - grid.Integrals(children.mean() * of_child - hit);
    parents /= children.mean();
  }
  // A point's own ancestors add to what any place has around it.
  ArrayXXd by_ancestors = siblings.back();
  for (std::size_t level = levels.size() - 1; level > 0; --level) {
    const ArrayXXd& own = siblings[level - 1];
    by_ancestors = own + (1 - own) * grid.Convolve(by_ancestors, levels[level].spectrum);
  }
  const ArrayXd to_parent = grid.Values(levels.front().spectrum).col(0);
  return {-parents * hit_area, 1 - grid.Integrals(by_ancestors.colwise() * to_parent)};
}

}  // namespace

NeighbourTheory TheoryOfLevels(const PointModel& typical, const ArrayXd& radii, double reach,
                               LevelsOf levels_of) {
  // A judgement: room for a fit to widen the scales beyond those of `typical` on the same grid.
  constexpr double kHeadroom = 1.2;
  const RadialGrid grid(radii.maxCoeff() + kHeadroom * (reach + typical.Error().Reach()),
                        FinestDetail(typical));
  return [grid, discs = grid.DiscSpectra(radii), areas = ArrayXd(std::numbers::pi * radii.square()),
          levels_of = std::move(levels_of)](const PointModel& model, const ArrayXd& discounts) {
    std::vector<ClusterLevel> levels = levels_of(model, grid.frequencies());
    const ArrayXd error = model.ErrorSpectrum(grid.frequencies());
    if (model.appearances) {
      levels.insert(levels.begin(), {error, model.Appearances()});
    } else {
      levels.front().spectrum *= error;
    }
    return Convolve(grid, discs.rowwise() * (1 - discounts).transpose(), (1 - discounts) * areas,
                    levels, model.Intensity() * model.clustered_share);
  };
}

}  // namespace unblink
