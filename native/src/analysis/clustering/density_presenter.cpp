#include "analysis/clustering/density_presenter.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/text.h"
#include "results/columns.h"

namespace unblink {
namespace {

// At the middles of squares that tile the region.
Table DensityTable(const Region& region, const DensityMap& density) {
  // Judgements: enough for a smooth picture, and few enough for a small page.
  constexpr double kSquaresPerScale = 5;
  constexpr double kMostSquares = 3000;
  const double side = Rounded(
      std::max(density.scale() / kSquaresPerScale, RegionGrid::StepFor(region, kMostSquares)));
  const FoldedAxis across(region, &Point::x, 0);
  const FoldedAxis down(region, &Point::y, 0);
  std::vector<Point> places;
  for (int row = 0; row * side < down.length(); ++row) {
    for (int column = 0; column * side < across.length(); ++column) {
      const Point place{across.Unfold((column + 0.5) * side), down.Unfold((row + 0.5) * side)};
      if (region.IsWithin(place, side / 2)) places.push_back(place);
    }
  }
  return Table({ColumnOver("x [nm]", places, &Point::x), ColumnOver("y [nm]", places, &Point::y),
                ColumnOver("side [nm]", places, [&](const Point& /*place*/) { return side; }),
                ColumnOver("relative_density", places,
                           [&](const Point& place) { return density.At(place); })});
}

}  // namespace

void PresentDensity(const ObservedPattern& observed, ResultBuilder& result) {
  if (!observed.density) return;
  result.Add("density", DensityTable(observed.region, *observed.density));
  result.Add(MakeEstimate("density_variation", Exactly(std::sqrt(observed.density->variance())),
                          Origin::kMeasured));
}

std::string DensitySentence(const ObservedPattern& observed) {
  const DensityMap* const density = observed.density.get();
  if (observed.is_density_given) {
    return density == nullptr ? " The density was taken to be even across the region."
                              : Text(" This allows for a density that varies over ",
                                     density->scale(), " nm or more.");
  }
  if (density == nullptr) return " The density shows no clear change across the region.";
  return Text(" The density varies across the region, from about ",
              Rounded(std::max(density->levels().front(), 0.01), 1), " to ",
              Rounded(density->levels().back()), " times its mean over distances of ",
              density->scale(),
              " nm or more. That was allowed for, and is not counted as clustering.");
}

std::string DensityMethods(const ObservedPattern& observed) {
  if (!observed.density) return "";
  return Text(
      " Tests and fits allowed for a density that varies, which was estimated by a Gaussian "
      "kernel with a standard deviation of ",
      observed.density->scale(), " nm",
      observed.is_density_given ? "." : ", chosen by spatial cross-validation.");
}

}  // namespace unblink
