#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "analysis/blinking/settings.h"
#include "analysis/clustering/cluster_estimates.h"
#include "analysis/common/entry.h"
#include "analysis/simulation/declarations.h"
#include "analysis/simulation/depth.h"
#include "analysis/simulation/label_presets.h"
#include "analysis/simulation/truth.h"
#include "base/out_of_memory.h"
#include "models/slab_clusters.h"
#include "results/columns.h"

namespace unblink {
namespace {

LaserDrive LaserOf(const SimulateOptions& options) {
  if (options.laser_ramp == 1) return {0, options.laser_period};
  if (options.last_frame.value_or(0) == 0)
    throw OptionError("laser_ramp is given, so last_frame must say how long the recording lasts");
  return {std::log(options.laser_ramp) / options.last_frame.value_or(1), options.laser_period};
}

// An upper bound on the mean, for one protein.
double MostLocalizations(const Fluorophore& fluorophore, const SimulateOptions& options) {
  // The mean of one over a gamma-distributed rate.
  const double hardy = 1 / (1 - std::pow(options.bleach_variation.value_or(0), 2));
  const double leaving = fluorophore.bleach_rate + fluorophore.DarkRate();
  double blinks = hardy / fluorophore.BleachProbability();
  if (options.last_frame) {
    blinks = std::min(blinks, 1 + *options.last_frame * fluorophore.ReturnRate() *
                                      std::max(options.laser_ramp, 1.0));
  }
  return (blinks + options.sticking.value_or(0)) * (1 + 1 / leaving) / (1 - options.noise_fraction);
}

std::vector<Protein> Activate(const std::vector<Point>& positions, const SimulateOptions& options) {
  const bool steady = options.activation == Activation::kSteady;
  if (steady && !options.last_frame) {
    throw OptionError("activation is steady, so last_frame must say how long the recording lasts");
  }
  Random random = RandomStream(options.seed, Stream::kActivation);
  const LaserDrive laser = LaserOf(options);
  std::vector<Protein> proteins;
  proteins.reserve(positions.size());
  for (const Point& position : positions) {
    const double share = Uniform(random);
    proteins.push_back(
        {position,
         steady ? LaserDrive{0, laser.period}.EndOfWait(0, share * options.last_frame.value_or(0))
                : laser.EndOfWait(
                      0, -std::log1p(-share) * options.frame_rate / options.activation_rate)});
  }
  return proteins;
}

void Image(const Placement& placement, const Region& field, const SimulateOptions& options,
           ResultBuilder& result, Runner& runner) {
  const std::vector<Point>& positions = placement.proteins;
  Fluorophore fluorophore = GivenFluorophore(options.bleach_rate, options.dark_rates,
                                             options.return_rates, options.frame_rate);
  fluorophore.miss_probability = options.miss_probability;
  const Microscope microscope{fluorophore,
                              field,
                              options.last_frame,
                              options.precision,
                              options.precision_scale,
                              options.noise_fraction,
                              options.bleach_variation.value_or(0),
                              options.shared_error.value_or(0),
                              options.sticking.value_or(0),
                              LaserOf(options)};
  RefuseHugeTable(static_cast<double>(positions.size()) * MostLocalizations(fluorophore, options));
  const std::vector<Protein> proteins = Activate(positions, options);
  const std::vector<SimulatedLocalization> rows =
      Acquire(proteins, microscope, static_cast<std::uint64_t>(options.seed), runner);
  if (rows.empty()) {
    throw OptionError("no molecule was seen. Raise last_frame, activation_rate or molecules");
  }
  PresentImaging(proteins, rows, fluorophore, options, result);
  if (!placement.depths.empty()) PresentDepths(placement.depths, rows, options, result);
}

// The double Cox process itself: positions with no frames.
void ShowWithoutFrames(const Region& field, const SimulateOptions& options, Random& random,
                       ResultBuilder& result, Runner& runner) {
  const bool is_3d = options.dimensions == 3;
  std::optional<PointModel> model =
      is_3d ? ModelInSlab(options, field, 1) : ModelOfLayout(options, field, 1);
  if (!model)
    throw OptionError("appearances needs a cluster model as its layout, such as double-thomas");
  model->appearances = options.appearances;
  model->precision = options.precision * options.precision_scale;
  model->clustered_share = 1 - options.noise_fraction;
  if (is_3d) model->precision_z = options.axial_error_ratio * model->precision;
  const PointsInSlab drawn = is_3d
                                 ? DrawInSlab(*model, field, SlabOf(options), {}, random, runner)
                                 : PointsInSlab{PointSimulator(*model, field).Draw(random, runner)};
  const std::vector<Point>& points = drawn.points;
  result.Add("table", Table({Ids(points), ColumnOver("x [nm]", points, &Point::x),
                             ColumnOver("y [nm]", points, &Point::y)}));
  if (is_3d) result.AddColumns("table", {ColumnOver("z [nm]", drawn.depths)});
  result.Add(TrueParameters(*model));
}

Region FieldOf(const SimulateOptions& options, const Rectangle& otherwise) {
  Runner runner;
  const std::optional<DrawnRegion> drawn = RegionRequest{options.roi, options.window}.Read(
      {options.roi_pixel_size, options.pixel_size}, runner);
  return drawn ? drawn->region : Region(otherwise);
}

OptionValues ResolvedFor(SimulateOptions options, const Region& field) {
  if (options.appearances) options.clustered_fraction = 1;
  if (!options.roi) options.window = field.box();
  return Bind(options).Values();
}

Result SimulateLayout(const SimulateOptions& options, const ProgressCallback& progress) {
  RequireDepthForItsOptions(options);
  const Region field = FieldOf(options, {0, 0, 4000, 4000});
  Runner runner(progress);
  runner.BeginStage("Simulating");
  Random random = RandomStream(options.seed, Stream::kProteinPositions);
  ResultBuilder result("simulate");
  if (options.appearances) {
    ShowWithoutFrames(field, options, random, result, runner);
  } else {
    const Placement placement =
        (options.dimensions == 3 ? PlaceInSlab : PlaceProteins)(options, field, random, runner);
    Image(placement, field, options, result, runner);
    PresentPlacement(placement, field, options, result, runner);
  }
  return std::move(result).Finish(ResolvedFor(options, field));
}

Result SimulatePositions(const Table& positions, const SimulateOptions& options,
                         const ProgressCallback& progress) {
  const Quantities table(positions, {.pixel_size = options.pixel_size});
  if (table.channels().count() > 1) {
    table.Fail(Text("the positions are in several channels: ", table.channels().List(),
                    ". Take one of them with convert first"));
  }
  if (options.appearances)
    throw OptionError("appearances is for layouts such as double-thomas, not for given positions");
  const Column::Numbers x = table.Values(Role::kX);
  const Column::Numbers y = table.Values(Role::kY);
  RequireDepthForItsOptions(options);
  Placement placement;
  if (options.dimensions == 3) placement.depths = table.Values(Role::kZ);
  std::vector<Point>& points = placement.proteins;
  for (std::size_t row = 0; row < x.size(); ++row) {
    const double z = placement.depths.empty() ? 0 : placement.depths[row];
    if (std::isnan(x[row] + y[row] + z) || std::hypot(x[row], y[row], z) > kLargestLength) {
      table.FailAt(row, "a protein's position is missing, or over a metre away");
    }
    points.push_back({x[row], y[row]});
  }
  Runner runner(progress);
  runner.BeginStage("Simulating");
  const Region field = FieldOf(options, FieldAround(points));
  ResultBuilder result("simulate");
  PresentTable(table, {.pixel_size = options.pixel_size}, result);
  Image(placement, field, options, result, runner);
  return std::move(result).Finish(ResolvedFor(options, field));
}

}  // namespace

Result Simulate(const SimulateOptions& options, const ProgressCallback& progress) {
  return ExplainingLackOfMemory("out of memory while simulating. Fewer molecules need less", [&] {
    return SimulateLayout(WithLabelPresets(Validated(options)), progress);
  });
}

Result Simulate(const Table& positions, const SimulateOptions& options,
                const ProgressCallback& progress) {
  return SimulatePositions(positions, WithLabelPresets(Validated(options)), progress);
}

CatalogueEntry SimulateEntry() {
  return MakeEntry<SimulateOptions>(
      {.name = "simulate",
       .summary = "Make a localization table whose truth is known.",
       .table_help = "Your own protein positions, with x and y.",
       .needs_table = false,
       .result_help = "Returns three tables: \"table\", as ThunderSTORM would export it; "
                      "\"truth\", with each row's "
                      "molecule; and \"proteins\". The estimates are the true values."},
      [](const Table* positions, const SimulateOptions& options, const Invocation& invocation) {
        return positions != nullptr ? Simulate(*positions, options, invocation.progress)
                                    : Simulate(options, invocation.progress);
      });
}

}  // namespace unblink
