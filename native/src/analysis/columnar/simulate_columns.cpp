#include <cmath>
#include <utility>
#include <vector>

#include "analysis/columnar/column_estimates.h"
#include "analysis/columnar/declarations.h"
#include "analysis/columnar/entries.h"
#include "base/draws.h"
#include "base/out_of_memory.h"
#include "columnar/line_clusters.h"
#include "models/kinds/spaced_clusters.h"
#include "results/columns.h"

namespace unblink {
namespace {

using namespace columnar;

Slab SlabOf(const std::vector<double>& range) {
  if (range.size() != 2 || range[0] >= range[1])
    throw OptionError("z_range must be two numbers: the lowest z, and then a higher one");
  return {range[0], range[1]};
}

MarkovField FieldOf(const SimulateColumnsOptions& options) {
  MarkovField field{FieldShape::kHardCore, options.hard_core};
  if (options.near_factor == 1 && options.far_factor == 1) return field;
  field.near = {options.near_factor, options.near_radius, options.near_reach};
  field.shape = options.near_shape == NearShape::kCylinder ? FieldShape::kCylinder
                                                           : FieldShape::kCylinderWithoutCones;
  if (options.near_shape == NearShape::kBall) field.shape = FieldShape::kBall;
  if (options.far_factor == 1) return field;
  if (options.near_shape != NearShape::kCylinder)
    throw OptionError("far_factor is given, so near_shape must be cylinder");
  if (options.far_radius > options.near_radius || options.far_reach <= options.near_reach) {
    throw OptionError(
        "the far region lies above and below the near one, so far_radius must be at most "
        "near_radius, and far_reach must be more than near_reach");
  }
  field.shape = FieldShape::kTwoCylinders;
  field.far = {options.far_factor, options.far_radius, options.far_reach};
  return field;
}

// Counts what is drawn in the box around the volume, and in the margin that columns reach from.
void RefuseTooMany(const PointModel& section, const Basis& basis, const Volume& volume) {
  constexpr double kMostDrawn = 2e7;  // A judgement: they take about 1 GB.
  const double margin = 2 * section.shape.Reach();
  const double area =
      (volume.Span(basis.first).length() + margin) * (volume.Span(basis.second).length() + margin);
  const double drawn =
      area * (section.cluster_density +
              section.Intensity() * volume.Span(basis.axis).length() / volume.Length(basis.axis));
  if (drawn <= kMostDrawn) return;
  throw OptionError(Text("these settings give about ", Rounded(drawn),
                         " columns and molecules; the limit is ", kMostDrawn,
                         ". Lower column_density or molecules_per_column"));
}

Table TableOf(Pattern pattern, const SimulateColumnsOptions& options, Random& random) {
  const double lateral = options.precision.value_or(0);
  const double axial = lateral * options.axial_error_ratio;
  for (Point& point : pattern.points) {
    point.x += lateral * DrawNormal(random);
    point.y += lateral * DrawNormal(random);
  }
  for (double& z : pattern.depths) z += axial * DrawNormal(random);
  std::vector columns = {Ids(pattern.points), ColumnOver("x [nm]", pattern.points, &Point::x),
                         ColumnOver("y [nm]", pattern.points, &Point::y),
                         ColumnOver("z [nm]", pattern.depths)};
  if (options.precision) {
    columns.push_back({"uncertainty_xy [nm]", Column::Numbers(pattern.points.size(), lateral)});
    columns.push_back({"uncertainty_z [nm]", Column::Numbers(pattern.points.size(), axial)});
  }
  return Table(std::move(columns));
}

Result Simulated(SimulateColumnsOptions options, const ProgressCallback& progress) {
  const Region region(options.window);
  const Slab slab = SlabOf(options.z_range);
  const Volume volume(region, slab);
  const Basis basis = Basis::Along(DirectionOfAxis(options.axis));
  const MarkovField field = FieldOf(options);
  const PointModel section{
      .shape = {.size = options.column_size},
      .cluster_density = options.column_density,
      .molecules_per_cluster = options.molecules_per_column,
      .clustered_share = options.column_fraction,
      .kind = options.column_layout == ColumnLayout::kSpaced ? &SpacedClusters() : &Thomas()};
  RefuseTooMany(section, basis, volume);

  Runner runner(progress);
  runner.BeginStage("Simulating");
  Random random = RandomStream(options.seed, Stream::kColumnSimulation);
  Pattern pattern = DrawLineClusters(section, basis, volume, random, runner);
  if (pattern.points.empty())
    throw OptionError("no molecule lies in the box. Raise column_density or molecules_per_column");
  const bool has_field = field.hard_core > 0 || field.shape != FieldShape::kHardCore;
  if (has_field && !Arrange(field, basis, volume, pattern, random, runner)) {
    throw OptionError(Text("hard_core is ", options.hard_core,
                           " nm, which leaves no room for so many molecules in a column. Lower it, "
                           "or molecules_per_column"));
  }
  ResultBuilder result("simulate-columns");
  result.Add("table", TableOf(std::move(pattern), options, random));
  PresentTrueColumns(section, volume.Length(basis.axis), volume.size(), result);
  return std::move(result).Finish(Bind(options).Values());
}

}  // namespace

Result SimulateColumns(const SimulateColumnsOptions& options, const ProgressCallback& progress) {
  return ExplainingLackOfMemory("out of memory while simulating. Fewer molecules need less",
                                [&] { return Simulated(Validated(options), progress); });
}

CatalogueEntry SimulateColumnsEntry() {
  return MakeEntry<SimulateColumnsOptions>(
      {.name = "simulate-columns",
       .summary = "Make a table of molecules that stand in columns.",
       .needs_table = false,
       .result_help = "Returns the table \"table\", with one row for each molecule. The estimates "
                      "are the true values."},
      [](const Table* table, const SimulateColumnsOptions& options, const Invocation& invocation) {
        if (table != nullptr) throw DataError("simulate-columns takes no table");
        return SimulateColumns(options, invocation.progress);
      });
}

}  // namespace unblink
