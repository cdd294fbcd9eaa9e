#include "geometry/cell_region.h"

#include <cmath>
#include <utility>

#include <Eigen/Core>

#include "geometry/mask_outlines.h"
#include "numerics/statistics.h"

namespace unblink {
namespace {

using Eigen::Index;
using Image = Eigen::ArrayXXd;  // By column and row of squares.

// The numbers in this file are judgements. They err on the side of finding no outline, because an
// outline that followed clusters would hide them.

// In squares. Local means are over a disc of this radius, and gaps narrower than the disc are
// closed.
constexpr Index kGapRadius = 4;
// The sides tried begin above the size of a cluster, and about double a square's area each time.
constexpr double kSmallestSquare = 250;  // In nm.
constexpr double kSideGrowth = 1.4;
constexpr double kMostSquaresAcross = 1000;  // Bounds time and memory.

// A square is occupied above this share of the mean count around a typical point.
constexpr double kOccupiedLevel = 0.4;
// Shares of occupied squares around a typical point: "nearby" in its disc, and "beside" in its
// 3 x 3 block. Below these, the squares are still so small that they resolve clusters.
constexpr double kLeastNearbyOfWideCell = 0.45;
constexpr double kLeastNearbyOfNarrowCell = 0.25;
constexpr double kLeastBesideOfNarrowCell = 0.6;
// The same shares around an occupied square. Up to these, it is a speck outside the cells.
constexpr double kMostNearbyOfSpeck = 0.15;
constexpr double kMostBesideOfSpeck = 0.3;

// The density outside an outline, over that inside. Above this, the outside may be a sparse part of
// a cell.
constexpr double kLargestOutsideDensity = 0.08;
// Shares of the field. Wide cells that cover more need no outline, and narrow shapes that cover
// more may be structures within one cell.
constexpr double kLargestCoverOfWideCells = 0.9;
constexpr double kLargestCoverOfNarrowCells = 0.15;
// The outermost squares are dropped only if this share of the cells' points remains.
constexpr double kLeastInteriorShare = 0.5;

Image CountPoints(std::span<const Point> points, const Rectangle& field, double side) {
  const auto squares = [&](double length) {
    return static_cast<Index>(std::max(1.0, std::round(length / side)));
  };
  Image counts = Image::Zero(squares(field.x1 - field.x0), squares(field.y1 - field.y0));
  const auto index = [](double share, Index size) {
    return std::clamp<Index>(static_cast<Index>(share * static_cast<double>(size)), 0, size - 1);
  };
  for (const Point& point : points) {
    counts(index((point.x - field.x0) / (field.x1 - field.x0), counts.rows()),
           index((point.y - field.y0) / (field.y1 - field.y0), counts.cols())) += 1;
  }
  return counts;
}

// Over the squares of a disc that lie in the image.
Image LocalMean(const Image& image, Index radius) {
  Image sums = Image::Zero(image.rows(), image.cols());
  Image counts = sums;
  for (Index dx = -radius; dx <= radius; ++dx) {
    for (Index dy = -radius; dy <= radius; ++dy) {
      const Index width = image.rows() - std::abs(dx);
      const Index height = image.cols() - std::abs(dy);
      if (dx * dx + dy * dy > radius * (radius + 1) || width <= 0 || height <= 0) continue;
      const Index x = std::max<Index>(dx, 0);
      const Index y = std::max<Index>(dy, 0);
      sums.block(x, y, width, height) += image.block(x - dx, y - dy, width, height);
      counts.block(x, y, width, height) += 1;
    }
  }
  return sums / counts;
}

Mask Dilated(const Mask& mask, Index radius) { return LocalMean(mask.cast<double>(), radius) > 0; }
Mask Eroded(const Mask& mask, Index radius) { return !Dilated(!mask, radius); }

Mask Closed(const Mask& mask) { return Eroded(Dilated(mask, kGapRadius), kGapRadius); }

// As Closed, with all beyond the image empty, so that a cell does not grow up to a nearby border.
Mask ClosedWithin(const Mask& mask) {
  Mask padded = Mask::Zero(mask.rows() + 2 * kGapRadius, mask.cols() + 2 * kGapRadius);
  padded.block(kGapRadius, kGapRadius, mask.rows(), mask.cols()) = mask;
  return Closed(padded).block(kGapRadius, kGapRadius, mask.rows(), mask.cols());
}

// The median of `image` over the points.
double AtTypicalPoint(const Image& image, const Image& counts) {
  std::vector<double> values;
  for (Index i = 0; i < image.size(); ++i)
    values.insert(values.end(), static_cast<std::size_t>(counts(i)), image(i));
  return Quantile(std::move(values), 0.5);
}

}  // namespace

std::optional<Region> FindCellRegion(std::span<const Point> points, const Rectangle& field) {
  const double longer_side = std::max(field.x1 - field.x0, field.y1 - field.y0);
  double side = std::max(kSmallestSquare, longer_side / kMostSquaresAcross);
  while (!points.empty() && 2 * kGapRadius * side < longer_side) {
    const Image counts = CountPoints(points, field, side);
    side *= kSideGrowth;
    // Outside a cell there are points too, but far fewer.
    const double level = AtTypicalPoint(LocalMean(counts, kGapRadius), counts);
    const Mask occupied = counts > kOccupiedLevel * level;
    const Image occupied_nearby = LocalMean(occupied.cast<double>(), kGapRadius);
    const Image occupied_beside = LocalMean(occupied.cast<double>(), 1);
    const bool fills_discs = AtTypicalPoint(occupied_nearby, counts) >= kLeastNearbyOfWideCell;
    // Narrow cells, such as bacteria, never fill a disc, but their squares lie side by side.
    if (!fills_discs && (AtTypicalPoint(occupied_nearby, counts) < kLeastNearbyOfNarrowCell ||
                         AtTypicalPoint(occupied_beside, counts) < kLeastBesideOfNarrowCell))
      continue;

    const Mask solid =
        occupied && occupied_nearby > kMostNearbyOfSpeck && occupied_beside > kMostBesideOfSpeck;
    const Mask covered = Closed(solid);
    const double share = covered.cast<double>().mean();
    const double points_inside = covered.select(counts, 0).sum() / counts.sum();
    const bool sparse_outside =
        (1 - points_inside) * share < kLargestOutsideDensity * points_inside * (1 - share);
    if (!sparse_outside ||
        share > (fills_discs ? kLargestCoverOfWideCells : kLargestCoverOfNarrowCells))
      continue;
    // The outermost squares are only partly covered, which would look like clustering. But narrow
    // cells have few others.
    const Mask cells = ClosedWithin(solid);
    const Mask interior = Eroded(cells, 1);
    const bool narrow =
        interior.select(counts, 0).sum() < kLeastInteriorShare * cells.select(counts, 0).sum();
    return Region(Outlines(narrow ? cells : interior, [&](const Point& in_squares) -> Point {
      return {std::lerp(field.x0, field.x1, in_squares.x / static_cast<double>(counts.rows())),
              std::lerp(field.y0, field.y1, in_squares.y / static_cast<double>(counts.cols()))};
    }));
  }
  return std::nullopt;
}

}  // namespace unblink
