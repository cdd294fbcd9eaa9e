#include "analysis/simulation/layouts.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <tuple>
#include <utility>

#include "base/text.h"
#include "fitting/model_family.h"
#include "models/kinds/determinantal.h"
#include "models/model_list.h"
#include "models/protein_layouts.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

constexpr double kMostEvents = 1e8;  // They take several GB.

// A list's last value holds for all later generations.
Reproduction StepOf(const SimulateOptions& options, std::size_t generation) {
  const auto of = [&](const std::vector<double>& values) {
    return values[std::min(generation, values.size() - 1)];
  };
  return {of(options.offspring), options.offspring_variation, of(options.offspring_spread),
          of(options.survival),  of(options.retention),       of(options.newcomers)};
}

void RefuseGenerations(const SimulateOptions& options) {
  const auto settings = [](const SimulateOptions& o) {
    return std::tie(o.generations, o.offspring, o.offspring_spread, o.offspring_variation,
                    o.survival, o.retention, o.newcomers, o.scattering, o.scattering_range);
  };
  if (settings(options) != settings({}))
    throw OptionError("generations, offspring and the like are for the layout iterated alone");
}

Scattering::Kind KindOf(FirstScatter scatter) {
  switch (scatter) {
    case FirstScatter::kDeterminantal:
      return Scattering::Kind::kDeterminantal;
    case FirstScatter::kPermanental:
      return Scattering::Kind::kPermanental;
    case FirstScatter::kPoisson:
      break;
  }
  return Scattering::Kind::kPoisson;
}

// With a first generation of density 1.
IteratedProcess UnitProcess(const SimulateOptions& options) {
  const Scattering scattering{KindOf(options.scattering), options.scattering_range};
  const std::size_t longest =
      std::max({options.offspring.size(), options.offspring_spread.size(), options.survival.size(),
                options.retention.size(), options.newcomers.size()});
  if (std::cmp_greater(longest, std::max(options.generations.value_or(1), 1))) {
    throw OptionError(Text("a list has values for ", longest,
                           " generations, so generations must be at least that"));
  }
  if (options.generations) {
    IteratedProcess process{scattering, 1};
    for (int i = 0; i < *options.generations; ++i) process.steps.push_back(StepOf(options, i));
    return process;
  }
  const Reproduction step = StepOf(options, 0);
  constexpr double kFastestGrowth = 0.98;  // The limit then takes over 450 generations.
  if (step.Growth() > kFastestGrowth) {
    throw OptionError(Text(
        "offspring times survival, plus retention, is ", Rounded(step.Growth(), 3),
        ". From 1 on there is no limit, as the clumps grow without end, and over 0.98 it takes too "
        "long to reach. Lower them, or give generations"));
  }
  return IteratedProcess::Limit(scattering, step);
}

IteratedProcess ProcessOf(const SimulateOptions& options, const Region& field) {
  IteratedProcess process = UnitProcess(options);
  const double factor = options.molecules / field.area() / process.Intensity();
  if (!std::isnormal(factor)) {
    throw OptionError(
        "the last generation is empty. Raise offspring, survival, retention or newcomers");
  }
  process.first_density *= factor;
  double densest = process.starts_at_random ? 0 : process.first_density;
  for (Reproduction& step : process.steps) {
    step.newcomers *= factor;
    densest = std::max(densest, step.newcomers);
  }
  if (options.scattering == FirstScatter::kDeterminantal)
    RequireRoomToRepel("scattering_range", options.scattering_range, densest);
  RefuseHugeTable(process.Effort(field));
  return process;
}

}  // namespace

void RefuseHugeTable(double events) {
  if (events <= kMostEvents) return;
  throw OptionError(Text("these settings give about ", Rounded(events),
                         " molecules, blinks and localizations; the limit is ", kMostEvents,
                         ". Use fewer molecules, smaller clusters or a higher bleach_rate"));
}

std::optional<PointModel> ModelOfLayout(const SimulateOptions& options, const Region& field,
                                        double share_clustered) {
  if (options.layout != ProteinLayout::kIterated) RefuseGenerations(options);
  const auto listed = std::ranges::find(ModelList(), options.layout, &ListedModel::layout);
  if (listed == ModelList().end()) {
    RefuseOtherForms(options, "this layout");
    if (options.count_variation)
      throw OptionError("count_variation needs a cluster model as its layout, such as thomas");
    return std::nullopt;
  }
  if (share_clustered == 0)
    throw OptionError("clustered_fraction is 0; use the layout random for that");
  const ModelFamily family = ModelFamily::Of(listed->model, options);
  PointModel model = family.WithScales(options.cluster_size, 0, family.kind->starts.front());
  const double density = options.molecules * share_clustered / field.area();
  if (family.traits().has_clusters)
    model.SetMoleculesPerCluster(options.molecules_per_cluster, options);
  model.cluster_density = density * model.kind->main_share(model) / model.molecules_per_cluster;
  if (options.count_variation) RequireCountLaw(*model.kind, model.molecules_per_cluster);
  model.count_variation = options.count_variation;
  model.clustered_share = share_clustered;
  family.kind->check(model);
  const double reach = model.shape.WithSize(model.WidestSize()).Reach() +
                       5 * options.precision * options.precision_scale;
  RefuseHugeTable((density * RegionCover(field, reach).area() + options.molecules) *
                  std::max(1.0, options.appearances.value_or(1)) / (1 - options.noise_fraction));
  return model;
}

Placement PlaceProteins(const SimulateOptions& options, const Region& field, Random& random,
                        Runner& runner) {
  if (const auto model = ModelOfLayout(options, field, options.clustered_fraction))
    return {PointSimulator(*model, field).Draw(random, runner), model};
  if (options.layout == ProteinLayout::kIterated) {
    const IteratedProcess process = ProcessOf(options, field);
    return {process.Draw(field, random, runner), std::nullopt, process};
  }
  const auto grouped =
      static_cast<std::size_t>(std::lround(options.clustered_fraction * options.molecules));
  std::vector<Point> points;
  if (options.layout == ProteinLayout::kClusters) {
    AddClusters(field, grouped, options.molecules_per_cluster, options.cluster_size, random,
                points);
  } else if (options.layout == ProteinLayout::kFibers) {
    AddFibers(field, grouped, options.fibers, random, points);
  }
  AddRandomPoints(field, options.molecules - points.size(), random, points);
  return {std::move(points)};
}

}  // namespace unblink
