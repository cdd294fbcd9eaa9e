#include "analysis/simulation/depth.h"

#include <cmath>

#include "analysis/summary/depth_presenter.h"
#include "base/draws.h"
#include "models/slab_clusters.h"
#include "results/columns.h"
#include "unblink/base/error.h"

namespace unblink {

void RequireDepthForItsOptions(const SimulateOptions& options) {
  if (options.dimensions == 3) return;
  if (options.z_range || options.cluster_size_z ||
      options.axial_error_ratio != SimulateOptions().axial_error_ratio)
    throw OptionError(
        "z_range, cluster_size_z and axial_error_ratio are for 3D. Set dimensions to 3");
}

Slab SlabOf(const SimulateOptions& options) {
  constexpr double kUsualReach = 400;  // In nm from the focus, as with astigmatism.
  const auto [low, high] = RangeOfZ(options.z_range).value_or(std::pair(-kUsualReach, kUsualReach));
  return {low, high};
}

PointModel ModelInSlab(const SimulateOptions& options, const Region& field,
                       double share_clustered) {
  SimulateOptions planar = options;
  if (planar.layout == ProteinLayout::kClusters) planar.layout = ProteinLayout::kThomas;
  std::optional<PointModel> model = ModelOfLayout(planar, field, share_clustered);
  if (!model) {
    throw OptionError(
        "this layout has no clusters in 3D. There are clusters, thomas, double-thomas and matern");
  }
  model->kind = &InThreeDimensions(*model->kind);
  model->shape.kind = model->kind->shape;
  model->size_z = options.cluster_size_z.value_or(options.cluster_size);
  // Clusters beyond the faces are drawn too.
  RefuseHugeTable(options.molecules * model->shape.WithSize(model->size_z).Reach() /
                  SlabOf(options).thickness());
  return *std::move(model);
}

Placement PlaceInSlab(const SimulateOptions& options, const Region& field, Random& random,
                      Runner& runner) {
  const Slab slab = SlabOf(options);
  Placement placement;
  if (options.layout == ProteinLayout::kRandom) {
    placement = PlaceProteins(options, field, random, runner);
    placement.depths.resize(placement.proteins.size());
    for (double& z : placement.depths) z = slab.Draw(random);
    return placement;
  }
  const PointModel& model =
      placement.model.emplace(ModelInSlab(options, field, options.clustered_fraction));
  PointsInSlab drawn = DrawInSlab(model, field, slab, {}, random, runner);
  placement.proteins = std::move(drawn.points);
  placement.depths = std::move(drawn.depths);
  return placement;
}

void PresentDepths(const std::vector<double>& depths,
                   const std::vector<SimulatedLocalization>& rows, const SimulateOptions& options,
                   ResultBuilder& result) {
  using Row = SimulatedLocalization;
  Random random = RandomStream(options.seed, Stream::kDepthImaging);
  const auto stated = [&](const Row& row) { return options.axial_error_ratio * row.uncertainty; };
  const auto truth = [&](const Row& row) {
    return row.protein > 0 ? depths[row.protein - 1] : NAN;
  };
  const auto seen = [&](const Row& row) {
    const double z = row.protein > 0 ? truth(row) : AnyOf(depths, random);
    return z + options.precision_scale * stated(row) * DrawNormal(random);
  };
  result.AddColumns(
      "table", {ColumnOver("z [nm]", rows, seen), ColumnOver("uncertainty_z [nm]", rows, stated)});
  result.AddColumns("truth", {ColumnOver("z [nm]", rows, truth)});
  result.AddColumns("proteins", {ColumnOver("z [nm]", depths)});
}

}  // namespace unblink
