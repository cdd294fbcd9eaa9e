#include "unblink/analysis/simulate.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "analysis/blinking_estimates.h"
#include "analysis/cluster_estimates.h"
#include "analysis/declarations.h"
#include "analysis/given_fluorophore.h"
#include "analysis/simulated_layouts.h"
#include "base/text.h"
#include "photophysics/acquisition.h"
#include "photophysics/sighting_model.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

enum Stream : std::uint8_t { kPositions = 2, kActivation };

std::vector<Protein> Activate(const std::vector<Point>& positions, const SimulateOptions& options) {
  const bool steady = options.activation == Activation::kSteady;
  if (steady && !options.last_frame) {
    throw OptionError("activation is steady, so last_frame must say how long the recording lasts");
  }
  Random random = RandomStream({static_cast<std::uint64_t>(options.seed), kActivation});
  std::vector<Protein> proteins;
  proteins.reserve(positions.size());
  for (const Point& position : positions) {
    const double share = Uniform(random);
    proteins.push_back(
        {position, steady ? share * options.last_frame.value_or(0)
                          : -std::log1p(-share) * options.frame_rate / options.activation_rate});
  }
  return proteins;
}

void AddTables(const std::vector<Protein>& proteins, const std::vector<SimulatedLocalization>& rows,
               const std::vector<double>& detections, Result& result) {
  using Row = SimulatedLocalization;
  const auto true_place = [&](double Point::* axis) {
    return [&, axis](const Row& row) {
      return row.protein > 0 ? proteins[row.protein - 1].*axis
                             : std::numeric_limits<double>::quiet_NaN();
    };
  };
  result.tables.push_back(
      {"table", Table({Ids(rows), ColumnOver("frame", rows, &Row::frame),
                       ColumnOver("x [nm]", rows, &Row::x), ColumnOver("y [nm]", rows, &Row::y),
                       ColumnOver("uncertainty [nm]", rows, &Row::uncertainty)})});
  result.tables.push_back({"truth", Table({Ids(rows), ColumnOver("molecule", rows, &Row::protein),
                                           ColumnOver("x [nm]", rows, true_place(&Point::x)),
                                           ColumnOver("y [nm]", rows, true_place(&Point::y))})});
  result.tables.push_back(
      {"proteins",
       Table({Ids(proteins),
              ColumnOver("x [nm]", proteins, &Protein::x),
              ColumnOver("y [nm]", proteins, &Protein::y),
              {"detections", Column::Numbers(detections.begin() + 1, detections.end())}})});
}

// `detections` counts the background, then each protein's localizations.
std::vector<Estimate> TrueValues(const Microscope& microscope, const SimulateOptions& options,
                                 const std::vector<double>& detections, double rows) {
  const Eigen::VectorXd parameters = ToParameters(microscope.fluorophore);
  const auto seen =
      std::count_if(detections.begin() + 1, detections.end(), [](double n) { return n > 0; });
  const KineticsFit truth{microscope.fluorophore,
                          {parameters, parameters},
                          Eigen::MatrixXd::Zero(parameters.size(), parameters.size()),
                          Exactly(static_cast<double>(seen)),
                          Exactly(detections.front() / rows),
                          Exactly(options.precision_scale)};
  const ActivationSummary activation{Exactly(options.activation_rate / options.frame_rate),
                                     Exactly(static_cast<double>(detections.size() - 1))};
  std::vector<Estimate> values = KineticsEstimates(truth, activation, Clock(options.frame_rate));
  if (options.activation == Activation::kSteady) {
    std::erase_if(values, [](const Estimate& e) { return e.name == "activation_rate"; });
  }
  return values;
}

Result Image(const std::vector<Point>& positions, const Region& field, SimulateOptions options,
             Result result, Runner& runner) {
  Fluorophore fluorophore = GivenFluorophore(options.bleach_rate, options.dark_rates,
                                             options.return_rates, options.frame_rate);
  fluorophore.miss_probability = options.miss_probability;
  const Microscope microscope{
      fluorophore,           field, options.last_frame, options.precision, options.precision_scale,
      options.noise_fraction};
  RefuseHugeTable(static_cast<double>(positions.size()) *
                  (1 / fluorophore.BleachProbability() + 1 / fluorophore.bleach_rate) /
                  (1 - options.noise_fraction));
  const std::vector<Protein> proteins = Activate(positions, options);
  const std::vector<SimulatedLocalization> rows =
      Acquire(proteins, microscope, static_cast<std::uint64_t>(options.seed), runner);
  if (rows.empty()) {
    throw OptionError("no molecule was seen. Raise last_frame, activation_rate or molecules");
  }
  std::vector<double> detections(proteins.size() + 1);
  for (const SimulatedLocalization& row : rows) ++detections[row.protein];
  AddTables(proteins, rows, detections, result);
  const auto blinking =
      TrueValues(microscope, options, detections, static_cast<double>(rows.size()));
  result.estimates.insert(result.estimates.begin(), blinking.begin(), blinking.end());
  if (!options.roi) options.window = field.box();
  result.options = FieldsOf(options).Values();
  return result;
}

// The double Cox process itself: positions with no frames.
Result WithPoissonAppearances(const Region& field, SimulateOptions options, Random& random,
                              Runner& runner) {
  std::optional<PointModel> model = ModelOfLayout(options, field, 1);
  if (!model)
    throw OptionError("appearances needs a cluster model as its layout, such as double-thomas");
  model->appearances = options.appearances;
  model->precision = options.precision * options.precision_scale;
  model->clustered_share = 1 - options.noise_fraction;
  const std::vector<Point> points = PointSimulator(*model, field).Draw(random, runner);
  Result result{"simulate"};
  result.tables.push_back({"table", Table({Ids(points), ColumnOver("x [nm]", points, &Point::x),
                                           ColumnOver("y [nm]", points, &Point::y)})});
  result.estimates = ModelEstimates(*model);
  options.clustered_fraction = 1;
  if (!options.roi) options.window = field.box();
  result.options = FieldsOf(options).Values();
  return result;
}

Region FieldOf(const SimulateOptions& options, const Rectangle& otherwise) {
  Runner runner;
  return RequestedRegion(options.roi, options.window, {options.roi_pixel_size, options.pixel_size},
                         runner)
      .value_or(Region(otherwise));
}

}  // namespace

Result Simulate(const SimulateOptions& options, const ProgressCallback& progress) {
  const Region field = FieldOf(Validated(options), {0, 0, 4000, 4000});
  Runner runner(progress);
  runner.BeginStage("Simulating");
  Random random = RandomStream({static_cast<std::uint64_t>(options.seed), kPositions});
  if (options.appearances) return WithPoissonAppearances(field, options, random, runner);
  Result result{"simulate"};
  const std::vector<Point> proteins = PlaceProteins(options, field, random, result, runner);
  return Image(proteins, field, options, std::move(result), runner);
}

Result Simulate(const Table& positions, const SimulateOptions& options,
                const ProgressCallback& progress) {
  const Quantities table(positions, {.pixel_size = Validated(options).pixel_size});
  if (table.channels().count() > 1) {
    table.Fail(Text("the positions are in several channels: ", table.channels().List(),
                    ". Take one of them with convert first"));
  }
  if (options.appearances)
    throw OptionError("appearances is for layouts such as double-thomas, not for given positions");
  const Column::Numbers x = table.Values(Role::kX);
  const Column::Numbers y = table.Values(Role::kY);
  std::vector<Point> points;
  for (std::size_t row = 0; row < x.size(); ++row) {
    if (std::isnan(x[row] + y[row]) || std::hypot(x[row], y[row]) > kLargestLength) {
      table.FailAt(row, "a protein's position is missing, or over a metre away");
    }
    points.push_back({x[row], y[row]});
  }
  Runner runner(progress);
  runner.BeginStage("Simulating");
  return Image(points, FieldOf(options, FieldAround(points)), options,
               BeginResult("simulate", table), runner);
}

}  // namespace unblink
