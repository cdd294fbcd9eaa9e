#include "analysis/simulation/truth.h"

#include <algorithm>
#include <limits>

#include "analysis/blinking/estimates.h"
#include "analysis/blinking/settings.h"
#include "analysis/clustering/cluster_estimates.h"
#include "fitting/pair_annuli.h"
#include "results/columns.h"

namespace unblink {
namespace {

constexpr Origin kTrue = Origin::kSimulated;

// `detections` counts the background, then each protein's localizations.
void AddTables(const std::vector<Protein>& proteins, const std::vector<SimulatedLocalization>& rows,
               const std::vector<double>& detections, ResultBuilder& result) {
  using Row = SimulatedLocalization;
  const auto true_place = [&](double Point::* axis) {
    return [&, axis](const Row& row) {
      return row.protein > 0 ? proteins[row.protein - 1].*axis
                             : std::numeric_limits<double>::quiet_NaN();
    };
  };
  result.Add("table",
             Table({Ids(rows), ColumnOver("frame", rows, &Row::frame),
                    ColumnOver("x [nm]", rows, &Row::x), ColumnOver("y [nm]", rows, &Row::y),
                    ColumnOver("uncertainty [nm]", rows, &Row::uncertainty)}));
  result.Add("truth", Table({Ids(rows), ColumnOver("molecule", rows, &Row::protein),
                             ColumnOver("x [nm]", rows, true_place(&Point::x)),
                             ColumnOver("y [nm]", rows, true_place(&Point::y))}));
  result.Add("proteins",
             Table({Ids(proteins),
                    ColumnOver("x [nm]", proteins, &Protein::x),
                    ColumnOver("y [nm]", proteins, &Protein::y),
                    {"detections", Column::Numbers(detections.begin() + 1, detections.end())}}));
}

Table PairsOfProteins(const Pattern& proteins, const IteratedProcess& process, const Region& field,
                      const SimulateOptions& options, Runner& runner) {
  const double longest =
      std::min(field.area() / field.perimeter(),
               10 * std::max(std::ranges::max(options.offspring_spread), options.scattering_range));
  const ObservedRegion observed(field, longest, proteins.points.size(),
                                ObservedRegion::Effort::kManyEstimates, runner);
  const PairAnnuli annuli(proteins, NeighborSearch(proteins.points, longest), observed, {}, runner);
  return CurveOverDistance(
      annuli.Centres(), annuli.increments / annuli.areas,
      1 + PairAnnuli::Steps(ExcessOf(process.Pairs(), annuli.edges, 0)) / annuli.areas);
}

}  // namespace

void PresentImaging(const std::vector<Protein>& proteins,
                    const std::vector<SimulatedLocalization>& rows, const Fluorophore& fluorophore,
                    const SimulateOptions& options, ResultBuilder& result) {
  std::vector<double> detections(proteins.size() + 1);
  for (const SimulatedLocalization& row : rows) ++detections[row.protein];
  AddTables(proteins, rows, detections, result);

  const Eigen::VectorXd parameters = ToParameters(fluorophore);
  const KineticsFit exact{fluorophore,
                          {parameters, parameters},
                          Eigen::MatrixXd::Zero(parameters.size(), parameters.size())};
  const Clock clock(options.frame_rate);
  const auto add = [&](EstimateName name, double value, const char* unit = "") {
    result.Add(MakeEstimate(name, Exactly(value), kTrue, unit));
  };
  const auto seen =
      std::count_if(detections.begin() + 1, detections.end(), [](double n) { return n > 0; });
  add("molecules", static_cast<double>(seen));
  add("molecules_total", static_cast<double>(proteins.size()));
  // The chain of states gives it only for molecules that are alike, and soon bleach.
  const bool follows_chain =
      options.bleach_variation.value_or(0) == 0 && !ReturnsThroughout(KindOf(options.label));
  add("localizations_per_molecule",
      follows_chain ? LocalizationsPerMolecule(exact).value
                    : (static_cast<double>(rows.size()) - detections.front()) /
                          static_cast<double>(std::max<std::ptrdiff_t>(seen, 1)));
  add("noise_fraction", detections.front() / static_cast<double>(rows.size()));
  if (options.activation != Activation::kSteady)
    add("activation_rate", options.activation_rate, clock.rate_unit());
  result.Add(RateEstimates(exact, {kTrue, kTrue, kTrue}, clock));
  add("precision_scale", options.precision_scale);
}

void PresentPlacement(const Placement& placement, const Region& field,
                      const SimulateOptions& options, ResultBuilder& result, Runner& runner) {
  if (placement.model) result.Add(TrueParameters(*placement.model));
  if (!placement.process) return;
  result.Add(
      MakeEstimate("protein_density", Exactly(placement.process->Intensity()), kTrue, "1/nm^2"));
  if (placement.proteins.size() < 2) return;
  result.Add(MakeCurve("protein_pairs", PairsOfProteins({placement.proteins}, *placement.process,
                                                        field, options, runner)));
}

}  // namespace unblink
