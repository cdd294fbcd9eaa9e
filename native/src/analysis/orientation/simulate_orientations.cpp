#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "analysis/orientation/declarations.h"
#include "analysis/orientation/entries.h"
#include "analysis/orientation/presenter.h"
#include "analysis/summary/depth_presenter.h"
#include "base/out_of_memory.h"
#include "results/columns.h"

namespace unblink {
namespace {

using OrientedOptions = SimulateOrientationsOptions;

OrientationSpace SpaceOf(const OrientedOptions& options) {
  return {options.on_sphere, options.orientation_type != OrientationType::kDirections};
}

SpaceWindow WindowOf(const OrientedOptions& options) {
  if (options.z_range && options.dimensions != 3)
    throw OptionError("z_range is given, so dimensions must be 3");
  if (options.dimensions == 1) return {options.window.x0, options.window.x1};
  if (options.dimensions == 2) return {Region(options.window), nullptr};
  const auto [low, high] = RangeOfZ(options.z_range).value_or(std::pair(-400.0, 400.0));
  return {Region(options.window), std::make_shared<Slab>(low, high)};
}

PoissonModel LawOf(const OrientedOptions& options) {
  const OrientationSpace space = SpaceOf(options);
  if ((options.ovalness > 0 || options.girdle_share > 0) && (space.of_axes || !space.on_sphere)) {
    throw OptionError(
        "ovalness and girdle_share are for directions on the sphere. Set orientation_type to "
        "directions, and turn on on_sphere");
  }
  if (options.concentration < 0 && !(space.of_axes && space.on_sphere)) {
    throw OptionError(Text("concentration is ", options.concentration,
                           "; it can be negative only for axes on the sphere, as a girdle"));
  }
  if (options.ovalness > std::abs(options.concentration) / 2)
    throw OptionError("ovalness is over half the concentration, which would give two modes");
  if (options.mean_elevation != 0 && !space.on_sphere)
    throw OptionError("mean_elevation is given, so turn on on_sphere");
  PoissonModel model;
  auto& [main, girdle, girdle_share] = model.law;
  main.frame =
      FrameAround(OrientationAt(options.mean_azimuth * kDegree, options.mean_elevation * kDegree));
  (space.of_axes ? main.watson : main.kent) = options.concentration;
  main.ovalness = options.ovalness;
  girdle = {FrameAround(main.frame.col(1)), 0, 0, -options.girdle_concentration};
  girdle_share = options.girdle_share;
  if (options.concentration != 0) model.family = LawFamily::kSingle;
  if (girdle_share > 0) model.family = LawFamily::kMixture;
  return model;
}

ShotNoiseModel DomainsOf(const OrientedOptions& options, const SpaceWindow& window) {
  if (options.domain_size > window.sides().head(window.dimensions()).minCoeff()) {
    throw OptionError(Text("domain_size is ", options.domain_size,
                           " nm; it must not be over the window's shortest side"));
  }
  return {options.domain_size, options.angle_spread * kDegree,
          options.molecules_per_domain / (1 + options.domain_variation * options.domain_variation),
          options.domain_variation};
}

LogGaussianModel FieldsOf(const OrientedOptions& options, const OrientedDomain& domain) {
  const bool is_separable = options.orientation_model == OrientationModel::kSeparable;
  const LogGaussianModel model{options.space_deviation, options.space_range,
                               options.angle_deviation, options.angle_range * kDegree,
                               is_separable ? 0 : options.joint_deviation};
  if (options.space_range > domain.window.sides().maxCoeff()) {
    throw OptionError(Text("space_range is ", options.space_range,
                           " nm; it must not be over the window's longest side"));
  }
  if (model.IsResolved(domain)) return model;
  throw OptionError(
      "the Gaussian fields would need too fine a grid. Raise space_range or angle_range, or use a "
      "smaller window");
}

OrientedModel ModelOf(const OrientedOptions& options, const OrientedDomain& domain) {
  using enum OrientationModel;
  const OrientationModel chosen = options.orientation_model;
  if (chosen == kPoisson) return LawOf(options);
  if (chosen != kIndependent && LawOf(options).family != LawFamily::kUniform) {
    throw OptionError(
        "concentration and girdle_share are for independent orientations. Set orientation_model to "
        "independent or poisson");
  }
  if (chosen == kSeparable || chosen == kLogGaussian) return FieldsOf(options, domain);
  return DomainsOf(options, domain.window);
}

std::vector<Orientation> IndependentOrientations(const OrientedOptions& options, std::size_t count,
                                                 Runner& runner) {
  const OrientationSampler sampler(LawOf(options).law, SpaceOf(options));
  Random random = RandomStream(options.seed, Stream::kOrientationSimulation, {1});
  std::vector<Orientation> orientations(count);
  for (std::size_t i = 0; i < count; ++i) {
    if (i % 4096 == 0) runner.CheckCancel();
    orientations[i] = sampler.Draw(random);
  }
  return orientations;
}

Result Finish(std::vector<Column> columns, std::span<const Orientation> orientations,
              const OrientedModel& truth, OrientedOptions options) {
  ResultBuilder result("simulate-orientations");
  AddOrientationColumns(orientations, SpaceOf(options), columns);
  result.Add("table", Table(std::move(columns)));
  for (const ModelParameter& parameter : ParametersOf(truth, SpaceOf(options)))
    result.Add(EstimateOf(parameter, Exactly(parameter.value), Origin::kSimulated));
  return std::move(result).Finish(Bind(options).Values());
}

Result SimulatePattern(const OrientedOptions& options, const ProgressCallback& progress) {
  Runner runner(progress);
  runner.BeginStage("Simulating");
  const OrientedDomain domain{WindowOf(options), SpaceOf(options)};
  const OrientedModel model = ModelOf(options, domain);
  Random random = RandomStream(options.seed, Stream::kOrientationSimulation, {0});
  const std::vector<OrientedPoint> points =
      SimulatorOf(model, domain, options.molecules, Patterns::kOne, runner)(random);
  if (points.empty()) throw OptionError("no molecule fell in the window. Raise molecules");
  std::vector<Column> columns = {Ids(points), ColumnOver("x [nm]", points, &Point::x),
                                 ColumnOver("y [nm]", points, &Point::y)};
  if (options.dimensions == 3) columns.push_back(ColumnOver("z [nm]", points, &OrientedPoint::z));
  if (options.orientation_model == OrientationModel::kIndependent) {
    return Finish(std::move(columns), IndependentOrientations(options, points.size(), runner),
                  LawOf(options), options);
  }
  std::vector<Orientation> orientations;
  orientations.reserve(points.size());
  for (const OrientedPoint& point : points) orientations.push_back(point.orientation);
  return Finish(std::move(columns), orientations, model, options);
}

}  // namespace

Result SimulateOrientations(const OrientedOptions& options, const ProgressCallback& progress) {
  return ExplainingLackOfMemory("out of memory while simulating. Fewer molecules need less",
                                [&] { return SimulatePattern(Validated(options), progress); });
}

Result SimulateOrientations(const Table& positions, const OrientedOptions& options,
                            const ProgressCallback& progress) {
  if (Validated(options).orientation_model != OrientationModel::kIndependent) {
    throw OptionError(
        "given positions can only get independent orientations. Set orientation_model to "
        "independent");
  }
  const Quantities table(positions, {});
  std::vector<Column> columns = {{"x [nm]", table.Values(Role::kX)},
                                 {"y [nm]", table.Values(Role::kY)}};
  columns.insert(columns.begin(), Ids(std::get<Column::Numbers>(columns.front().values)));
  if (table.Find(Role::kZ)) columns.push_back({"z [nm]", table.Values(Role::kZ)});
  Runner runner(progress);
  runner.BeginStage("Simulating");
  return Finish(std::move(columns), IndependentOrientations(options, positions.rows(), runner),
                LawOf(options), options);
}

CatalogueEntry SimulateOrientationsEntry() {
  return MakeEntry<OrientedOptions>(
      {.name = "simulate-orientations",
       .summary = "Make a table of molecules with orientations whose truth is known.",
       .table_help = "Your own positions, which then get independent orientations.",
       .needs_table = false,
       .result_help = "Returns \"table\", with each molecule's place and unit vector. The "
                      "estimates are the true values.",
       .traits = {.subject = Group::kOrientation}},
      [](const Table* positions, const OrientedOptions& options, const Invocation& invocation) {
        return positions != nullptr ? SimulateOrientations(*positions, options, invocation.progress)
                                    : SimulateOrientations(options, invocation.progress);
      });
}

}  // namespace unblink
