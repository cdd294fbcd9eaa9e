#include "models/slab_clusters.h"

#include <cmath>
#include <numeric>

#include "base/draws.h"
#include "base/text.h"
#include "models/kinds/one_shape.h"
#include "models/pieces.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

// Turns true places into points as they are seen.
class Imaging {
 public:
  Imaging(const PointModel& model, const Region& region, const Slab& slab,
          std::span<const double> errors, Random& random)
      : model_(model), region_(region), slab_(slab), errors_(errors), random_(random) {
    const double squares = std::inner_product(errors.begin(), errors.end(), errors.begin(), 0.0);
    if (squares > 0) error_scale_ = std::sqrt(static_cast<double>(errors.size()) / squares);
  }

  void ShowMolecule(const Point& place, double z) {
    const CountLaw appearances = model_.Appearances();
    for (auto left = model_.appearances ? appearances.Draw(random_) : 1; left > 0; --left) {
      const double error = AnyDepthError();
      const ClusterShape lateral = model_.DrawError(random_);
      const Point seen = lateral.DrawAround(place, random_);
      Show(seen, z + error * DrawNormal(random_), error);
    }
  }

  void ShowRandomPoint(const Point& place, double z) { Show(place, z, AnyDepthError()); }

  PointsInSlab Finish() && { return std::move(seen_); }

 private:
  double AnyDepthError() {
    return model_.precision_z * (error_scale_ > 0 ? error_scale_ * AnyOf(errors_, random_) : 1);
  }

  // A pair of pieces takes the place of two molecules.
  void Show(const Point& place, double z, double error) {
    const double lot = model_.piece_share > 0 ? Uniform(random_) : 1;
    if (lot < model_.piece_share / 2) return;
    Keep(place, z, error);
    if (lot >= model_.piece_share) return;
    const Point twin = model_.PieceOffset().DrawAround(place, random_);
    Keep(twin, z + kPieceOffset * error * DrawNormal(random_), error);
  }

  void Keep(const Point& place, double z, double error) {
    if (!region_.Contains(place) || slab_.BorderDistance(z) < 0) return;
    seen_.points.push_back(place);
    seen_.depths.push_back(z);
    seen_.depth_errors.push_back(error);
  }

  const PointModel& model_;
  const Region& region_;
  const Slab& slab_;
  std::span<const double> errors_;
  Random& random_;
  double error_scale_ = 0;
  PointsInSlab seen_;
};

}  // namespace

const ClusterModel& InThreeDimensions(const ClusterModel& model) {
  // Every model is a static one.
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter)
  if (model.name == Thomas().name || model.synonym_of == Thomas().name) return model;
  if (model.name == Matern().name) return Balls();
  throw OptionError(Text("the model ", model.name,
                         " is for 2D alone. In 3D there are Gaussian clusters (thomas or "
                         "double-thomas) and evenly filled balls (matern)"));
}

PointsInSlab DrawInSlab(const PointModel& model, const Region& region, const Slab& slab,
                        std::span<const double> depth_errors, Random& random, Runner& runner) {
  const PointModel whole = model.InWholeSlab();
  Imaging imaging(whole, region, slab, depth_errors, random);

  // Beyond each face, centres go on at the density there. These are their shares.
  const double reach =
      whole.shape.WithSize(whole.size_z).Reach() + ClusterShape{.size = whole.precision_z}.Reach();
  const double below = reach * slab.DensityAt(slab.low());
  const double above = reach * slab.DensityAt(slab.high());
  const auto centre_depth = [&](double share) {
    if (share < 0) return slab.low() + reach * share / below;
    return share > 1 ? slab.high() + reach * (share - 1) / above : slab.Quantile(share);
  };
  const RegionCover cover(region, whole.shape.Reach() + whole.Error().Reach());
  const CountLaw counts = whole.Counts();
  const double peak = PeakOf(whole.ground);
  for (auto left =
           DrawPoisson(whole.cluster_density * peak * cover.area() * (below + 1 + above), random);
       left > 0; --left) {
    if (left % 256 == 0) runner.CheckCancel();
    const Point centre = cover.Draw(random);
    if (!IsKept(whole.ground, centre, random)) continue;
    const double depth = centre_depth(std::lerp(-below, 1 + above, Uniform(random)));
    for (auto members = counts.Draw(random); members > 0; --members) {
      const auto [offset, dz] = whole.shape.DrawInSpace(random);
      imaging.ShowMolecule({centre.x + offset.x, centre.y + offset.y}, depth + dz * whole.size_z);
    }
  }

  const RegionCover field(region, 0);
  const double unclustered = whole.Intensity() * (1 - whole.clustered_share) * region.area();
  for (auto left = DrawPoisson(unclustered * peak, random); left > 0; --left) {
    const Point place = field.DrawInside(region, random);
    if (!IsKept(whole.ground, place, random)) continue;
    imaging.ShowRandomPoint(place, slab.Draw(random));
  }
  return std::move(imaging).Finish();
}

}  // namespace unblink
