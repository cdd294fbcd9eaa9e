#include "analysis/orientation/presenter.h"

#include <cstddef>
#include <limits>
#include <string>
#include <utility>

#include "results/columns.h"
#include "results/orientation_vocabulary.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Grid = SpaceSphereGrid;

void Flag(OrientationDiagnostic code, std::string message, ResultBuilder& result,
          std::vector<std::string> estimates = {}) {
  result.Flag(*code, std::move(message), std::move(estimates));
}

Estimate Measured(OrientationEstimate name, const std::optional<Interval>& interval,
                  std::string unit = "") {
  return MakeEstimate(*name, interval, Origin::kMeasured, std::move(unit));
}

Estimate InDegrees(OrientationEstimate name, const std::optional<Interval>& radians) {
  return Measured(name, radians ? std::optional(*radians * (1 / kDegree)) : std::nullopt,
                  "degrees");
}

Estimate PValueEstimate(OrientationEstimate name, const PValue& p) {
  Estimate estimate = Measured(name, Interval{p.value, p.lowest, p.value});
  if (estimate.low) estimate.label += ", with its p-interval";
  return estimate;
}

TestedFunction RelativeTo(const TestedFunction& function, const ArrayXd& scale) {
  const ArrayXd divisor = (scale > 0).select(scale, std::numeric_limits<double>::quiet_NaN());
  return {function.estimate / divisor, function.theory / divisor, function.low / divisor,
          function.high / divisor};
}

Curve TestedCurve(OrientationCurve name, std::vector<Column> columns,
                  const TestedFunction& function) {
  columns.push_back(ColumnOf("estimate", function.estimate));
  columns.push_back(ColumnOf("theory", function.theory));
  columns.push_back(ColumnOf("low", function.low));
  columns.push_back(ColumnOf("high", function.high));
  return MakeCurve(*name, Table(std::move(columns)));
}

Curve TestedMap(OrientationCurve name, const Grid& grid, const TestedFunction& function) {
  const ArrayXd distances = grid.Distances();
  const ArrayXd angles = grid.Angles() / kDegree;
  ArrayXd r(function.estimate.size());
  ArrayXd s(r.size());
  for (Eigen::Index cell = 0; cell < r.size(); ++cell) {
    r[cell] = distances[cell % Grid::kDistances];
    s[cell] = angles[cell / Grid::kDistances];
  }
  return TestedCurve(name, {ColumnOf("r", r), ColumnOf("s", s)}, function);
}

Table MoleculesTable(const OrientedStudy& study) {
  const std::vector<PlacedMolecule>& molecules = study.molecules;
  std::vector<Column> columns = {
      ColumnOver("id", molecules, &PlacedMolecule::id),
      ColumnOver("x [nm]", molecules, [](const PlacedMolecule& m) { return m.place.x; }),
      ColumnOver("y [nm]", molecules, [](const PlacedMolecule& m) { return m.place.y; })};
  if (study.has_depths) columns.push_back(ColumnOver("z [nm]", molecules, &PlacedMolecule::depth));
  std::vector<Orientation> orientations;
  orientations.reserve(molecules.size());
  for (const PlacedMolecule& molecule : molecules)
    orientations.push_back(molecule.point.orientation);
  AddOrientationColumns(orientations, study.domain.space, columns);
  return Table(std::move(columns));
}

void PresentRepeats(const OrientedStudy& study, ResultBuilder& result) {
  result.Add(Measured("distinct_molecules", Exactly(static_cast<double>(study.distinct.size()))));
  if (study.repeats != Repeats::kNever && study.repeat_reach == 0) {
    Flag("repeats_not_joined",
         "The rows have neither frames nor errors by which to find repeats of one molecule, and "
         "those would pass for aligned neighbours. If each row is one molecule, set rows to "
         "molecules. Otherwise give the localization error as the option precision.",
         result);
  } else if (study.repeats == Repeats::kAnyTime) {
    Flag(
        "repeats_set_aside",
        Text(
            "Repeats of one molecule would pass for aligned neighbours. So of any points within "
            "about ",
            Rounded(study.repeat_reach), " nm of each other only one was tested, which left ",
            study.distinct.size(), " of ", study.points.size(),
            ". Alignment over shorter distances cannot show. If the label is a PALM protein, whose "
            "repeats come soon, set label to palm. If each row is one molecule, set rows to "
            "molecules."),
        result);
  }
}

void PresentAlignment(const AlignmentFinding& found, ResultBuilder& result) {
  result.Add(PValueEstimate("alignment_p_value", found.p_value));
  result.Add(Measured("alignment_strength", found.strength));
  result.Add(Measured("alignment_radius", Exactly(found.radius), "nm"));
  result.Add(Measured("alignment_range", found.range, "nm"));
  result.Add(TestedCurve("alignment", {ColumnOf("r", found.distances)}, found.in_annuli));
  result.Add(TestedCurve("alignment_within", {ColumnOf("r", found.edges)}, found.in_discs));
  if (!found.has_arbitrary_signs) return;
  Flag("signs_arbitrary",
       "Neighbours lie along one line more often than they point the same way along it. If the "
       "two ends of an orientation are alike, as for a dipole, set orientation_type to axes.",
       result);
}

void PresentCommon(const CommonOrientation& found, bool on_sphere, ResultBuilder& result) {
  result.Add(Measured("order_parameter", found.order));
  result.Add(InDegrees("mean_azimuth", found.azimuth));
  if (on_sphere) result.Add(InDegrees("mean_elevation", found.elevation));
  result.Add(MakeCurve(
      *OrientationCurve("azimuths"),
      Table({ColumnOf("azimuth", found.azimuths / kDegree), ColumnOf("estimate", found.densities),
             ColumnOf("theory", ArrayXd::Ones(found.densities.size()))})));
}

void PresentDoubtsOfModel(const OrientedModelFinding& found, ResultBuilder& result) {
  std::vector<std::string> names;
  names.reserve(found.parameters.size());
  for (const FittedParameter& fitted : found.parameters) names.emplace_back(fitted.parameter.name);
  if (found.IsRuledOut() && !names.empty()) {
    Flag("orientation_model_ruled_out",
         "The data rule out the model of orientations, so its parameters describe them only "
         "roughly.",
         result, names);
  }
  if (!found.converged) {
    Flag("orientation_fit_not_converged",
         "The fit of the model of orientations did not converge. Try another max_r or max_angle.",
         result, names);
  }
  if (found.is_coarse) {
    Flag("orientation_fit_coarse",
         "The fitted ranges are too short to simulate well in so large a region, so the model's "
         "test and intervals are rough. Use a smaller region.",
         result, names);
  }
  if (found.has_wild_weights) {
    Flag("peaked_orientations",
         "The orientations are so concentrated that a few rare ones decide K, D and K2, which then "
         "lie far from their true values and show little. The test of alignment does not suffer "
         "from this.",
         result);
  }
}

void PresentModel(const OrientedModelFinding& found, const OrientedDomain& domain, const Grid& grid,
                  ResultBuilder& result) {
  result.RecordFit("orientations", found.converged);
  for (const auto& [parameter, interval] : found.parameters)
    result.Add(EstimateOf(parameter, interval, Origin::kFitted));
  result.Add(PValueEstimate("orientation_fit_p_value", found.p_value));
  result.Add(PValueEstimate("orientation_fit_p_value_k", found.by_k));
  result.Add(PValueEstimate("orientation_fit_p_value_d", found.by_d));
  result.Add(PValueEstimate("orientation_fit_p_value_margins", found.by_margins));
  result.Add(TestedMap("orientation_fit_K", grid, found.k));
  result.Add(TestedMap("orientation_fit_D", grid, found.d));
  // K1 and K2 rise so steeply that their bands would not show.
  ArrayXd balls = grid.Distances();
  for (double& value : balls) value = domain.window.Ball(value);
  ArrayXd caps = grid.Angles();
  for (double& value : caps) value = domain.space.Cap(value);
  result.Add(TestedCurve("orientation_fit_K1", {ColumnOf("r", grid.Distances())},
                         RelativeTo(found.k1, balls)));
  result.Add(TestedCurve("orientation_fit_K2", {ColumnOf("s", grid.Angles() / kDegree)},
                         RelativeTo(found.k2, caps)));
  PresentDoubtsOfModel(found, result);
}

std::string HowRead(const Quantities& table, const RowOrientations& read) {
  std::vector<std::string> headers;
  headers.reserve(read.columns.size());
  for (const std::size_t column : read.columns) headers.push_back(Quoted(table.header(column)));
  if (!read.radians_per_unit) return Text("The vectors are in ", JoinedWithAnd(headers), ".");
  std::string text = Text("The angle in the plane is ", headers.front(), ", in ",
                          read.radians_per_unit == 1 ? "radians" : "degrees");
  if (read.is_polcam) text += ", and counts from the table's y axis, as in POLCAM";
  if (read.space.on_sphere) {
    text += Text(", and the tilt from ", read.is_tilt_from_plane ? "the plane" : "the z axis",
                 " is ", headers.back());
  }
  return text + ".";
}

}  // namespace

void PresentReading(const Quantities& table, const RowOrientations& read, ResultBuilder& result) {
  std::string message = HowRead(table, read);
  if (read.is_type_guessed) {
    message += read.space.of_axes
                   ? " All lie in one half of a turn, so they were taken for axes, whose two ends "
                     "are alike. If they are not, set orientation_type to directions."
                   : " They point all ways, so they were taken for directions. If their two ends "
                     "are alike, as for dipoles, set orientation_type to axes.";
  }
  Flag("orientations_read", std::move(message), result);
  if (read.unsigned_tilt) {
    Flag("tilt_unsigned",
         Text("The tilts in ", Quoted(table.header(*read.unsigned_tilt)),
              " do not tell which end of an axis is raised, so only the angle in the plane was "
              "used."),
         result);
  }
  if (read.missing.rows > 0) {
    Flag("orientations_missing",
         Text("There is no orientation in ", Counted(read.missing.rows, "row"), ", first at ",
              table.Place(read.missing.first_row), ". Molecules that have none were left out."),
         result);
  }
}

void PresentOrientations(const OrientationFindings& found, ResultBuilder& result) {
  const OrientedStudy& study = found.study;
  const TestedFunction& k = found.independence.k;
  result.Add(NamedTable{"orientations", MoleculesTable(study)});
  PresentAlignment(found.alignment, result);
  PresentCommon(found.common, study.domain.space.on_sphere, result);
  PresentRepeats(study, result);
  result.Add(PValueEstimate("independence_p_value", found.independence.p_value));
  result.Add(TestedMap("aligned_pairs", found.grid, RelativeTo(k, k.theory)));
  result.Add(TestedMap("space_sphere_K", found.grid, k));
  if (found.model) PresentModel(*found.model, study.domain, found.grid, result);
  constexpr int kEnoughForRanks = 2000;  // Myllymäki and others (2017) advise 2499.
  if (found.settings.order == CurveOrder::kRank && found.settings.simulations < kEnoughForRanks) {
    result.Flag("rank_ties",
                "With fewer than about 2000 simulations, the rank envelope has many ties and "
                "seldom rejects. Use more, or the envelope erl.",
                {"alignment_p_value", "independence_p_value", "orientation_fit_p_value"});
  }
}

void AddOrientationColumns(std::span<const Orientation> orientations, const OrientationSpace& space,
                           std::vector<Column>& columns) {
  for (Eigen::Index axis = 0; const char* name : {"ux", "uy", "uz"}) {
    ArrayXd values(orientations.size());
    for (Eigen::Index i = 0; const Orientation& u : orientations)
      values[i++] = space.Canonical(u)[axis];
    columns.push_back(ColumnOf(name, values));
    ++axis;
  }
  columns.push_back({"is_axis", Column::Numbers(orientations.size(), space.of_axes ? 1 : 0)});
}

Estimate EstimateOf(const ModelParameter& parameter, const Interval& interval, Origin origin) {
  return MakeEstimate(FindNamed(kOrientationEstimates, "estimate", parameter.name), interval,
                      origin, std::string(parameter.unit));
}

}  // namespace unblink
