#include "stages/field/drift_correction.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "base/text.h"
#include "data/table_rows.h"
#include "drift/drift.h"
#include "kinetics/precision.h"
#include "screening/screening.h"
#include "screening/wild_rows.h"

namespace unblink {
namespace {

using Eigen::Index;
using enum DriftOutcome::Kind;

// With its beads, which screening would take out.
Recording WholeRecording(const Quantities& table, Runner& runner) {
  table.RequireOneChannel();
  table.Require(Role::kFrame);
  Recording recording;
  std::vector<Localization>& rows = recording.localizations;
  rows = ReadRows(table, runner).usable;
  ScreenRows(table, recording, std::nullopt);
  RemoveFailedFits(rows);
  recording.first_frame = rows.front().frame;
  recording.last_frame = rows.back().frame;
  if (rows.size() < kFewestLocalizations || !recording.IsMovie()) {
    table.Fail(
        Text("there is too little to measure drift from: ", Counted(rows.size(), "usable row"),
             " in ", Counted(static_cast<std::size_t>(recording.frames()), "frame"), ". At least ",
             kFewestLocalizations, " rows in ", kFewestFrames, " frames are needed"));
  }
  recording.window = FieldAround(rows);
  recording.area = recording.window.Area();
  LimitUncertainties(recording);
  return recording;
}

// A merged table has no steps from frame to frame. The kernels' weights make up for a wrong scale.
double ErrorScale(const Quantities& table, const Recording& recording, Runner& runner) {
  // Judgements: an error in nm that is usual for PALM, and the share of the rows that must repeat.
  constexpr double kUsualError = 15;
  constexpr double kLeastRepeats = 0.02;
  const Precision precision = EstimatePrecision(recording, {}, runner);
  if (!FirstMergedRow(table) && precision.repeat_share > kLeastRepeats)
    return precision.scale.value;
  return table.Find(Role::kUncertainty) ? 1 : kUsualError;
}

std::vector<bool> RowsOfBeads(const Quantities& table, Recording recording, Runner& runner) {
  std::vector<bool> is_bead(table.table().rows(), true);
  RemoveAlwaysLitSpots(recording, DetectionsOf(table), runner);
  for (const Localization& row : recording.localizations) is_bead[row.row] = false;
  return is_bead;
}

Interval FarthestApart(const AxesDrift& drift) {
  const Index knots = drift.path.rows();
  const Eigen::ArrayXXd distances = Eigen::ArrayXXd::NullaryExpr(
      knots, knots,
      [&](Index i, Index j) { return (drift.path.row(i) - drift.path.row(j)).norm(); });
  // A path that hardly moves is least known between its two ends.
  Index from = 0;
  Index to = knots - 1;
  if (drift.size > drift.error) distances.maxCoeff(&from, &to);
  const Eigen::MatrixXd& covariance = drift.covariance;
  const double margin =
      kZ95 * std::sqrt(std::max(
                 covariance(from, from) + covariance(to, to) - 2 * covariance(from, to), 0.0));
  const double distance = distances.maxCoeff();
  return {distance, std::max(distance - margin, 0.0), distance + margin};
}

DriftOutcome Judge(const AxesDrift& drift, double harmless) {
  // A judgement. Correcting by a path that is not this many times its error may do no good.
  constexpr double kLeastSizeInErrors = 2;
  const Interval distance = FarthestApart(drift);
  if (drift.log_odds > 0 && drift.size > kLeastSizeInErrors * drift.error)
    return {kCorrected, distance};
  return {distance.high <= harmless ? kNone : kUnknown, distance};
}

// Of each row, and NaN where its fit failed. Empty if the table has no z that can be used.
Column::Numbers DepthsOf(const Recording& recording) {
  Column::Numbers depths;
  depths.reserve(recording.depths.size());
  for (const Depth& depth : recording.depths) depths.push_back(depth.is_known() ? depth.z : NAN);
  return depths;
}

Table Moved(const Quantities& table, const DriftCorrection& correction) {
  // Rounding keeps the file short, and loses nothing that was measured.
  constexpr double kResolutionInNm = 1e-4;
  std::vector<Column> columns = table.table().columns();
  const Column::Numbers frames = table.Values(Role::kFrame);
  const auto move = [&](Role role, const AxesDrift& drift, Index axis) {
    const ColumnChoice choice = table.Require(role);
    const double unit = table.NanometresPer(choice.column, choice.unit);
    const double steps = std::pow(10, std::ceil(std::log10(unit / kResolutionInNm)));
    Column::Numbers values = table.Numbers(choice.column);
    for (std::size_t row = 0; row < values.size(); ++row) {
      if (!table.InChannel(row) || !std::isfinite(frames[row])) continue;
      const double offset = correction.fit.knots.At(drift.path, frames[row], axis) / unit;
      values[row] = std::round((values[row] - offset) * steps) / steps;
    }
    columns[choice.column].values = std::move(values);
  };
  if (correction.lateral.kind == kCorrected) {
    move(Role::kX, correction.fit.lateral, 0);
    move(Role::kY, correction.fit.lateral, 1);
  }
  if (correction.fit.axial && correction.axial && correction.axial->kind == kCorrected)
    move(Role::kZ, *correction.fit.axial, 0);
  return Table(std::move(columns), table.table().source());
}

}  // namespace

DriftCorrection CorrectDrift(const Quantities& table, Runner& runner) {
  runner.BeginStage("Measuring the drift");
  Recording recording = WholeRecording(table, runner);
  const double scale = ErrorScale(table, recording, runner);
  DriftCorrection correction{FitDrift(
      recording, {scale, RowsOfBeads(table, recording, runner), DepthsOf(recording)}, runner)};
  correction.lateral = Judge(correction.fit.lateral, kHarmlessDrift);
  if (correction.fit.axial) correction.axial = Judge(*correction.fit.axial, kHarmlessAxialDrift);
  correction.precision = scale * recording.median_uncertainty;
  // Beads are counted where they stand still, or a jump would make two of each.
  if (correction.lateral.kind == kCorrected) {
    for (Localization& row : recording.localizations) {
      row.x -= correction.fit.knots.At(correction.fit.lateral.path, row.frame, 0);
      row.y -= correction.fit.knots.At(correction.fit.lateral.path, row.frame, 1);
    }
  }
  correction.beads = RemoveAlwaysLitSpots(recording, DetectionsOf(table), runner).size();
  correction.table = Moved(table, correction);
  return correction;
}

}  // namespace unblink
