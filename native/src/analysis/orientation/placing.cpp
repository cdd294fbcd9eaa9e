#include "analysis/orientation/placing.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "analysis/clustering/subject.h"
#include "analysis/common/selection_presenter.h"
#include "analysis/summary/depth_presenter.h"
#include "data/table_rows.h"
#include "table/columns/column_choice.h"

namespace unblink {
namespace {

bool Varies(const Quantities& table, Role role) {
  if (!table.Find(role)) return false;
  const Column::Numbers values = table.Values(role);
  return std::ranges::count(values, values.front()) < std::ssize(values);
}

// What the result holds of linking, whether that was done now or taken over.
struct LinkedRows {
  SiteRows of_sites;
  std::optional<double> precision;
};

LinkedRows LinkedRowsOf(const Session& session, const Linking& linking) {
  const Result& so_far = session.result.so_far();
  const Estimate* precision = TryFindNamed(so_far.estimates, "precision");
  return {RowsOfSites(linking.sites, so_far.table("localizations").numbers("molecule")),
          precision == nullptr ? std::nullopt : precision->value};
}

Repeats RepeatsOf(const PatternOptions& resolved, bool is_linked) {
  if (resolved.rows == Rows::kMolecules) return Repeats::kNever;
  // A label that stayed unclear may be one that returns all through the recording.
  return is_linked && resolved.label == Label::kPalm ? Repeats::kSoon : Repeats::kAnyTime;
}

Placing InRegion(const Session& session, TestAlignmentOptions& resolved) {
  if (!Varies(session.table, Role::kY)) {
    session.table.Fail(
        "the table has no y that varies. If the points lie on a line, set dimensions to 1. "
        "Otherwise name its column as y_column");
  }
  // The alignment is followed farther than K, unless the user has set a limit.
  const std::optional<double> max_r = resolved.max_r;
  const Subject subject =
      FindSubject(session, resolved, resolved.density_scale, /*may_be_sparse=*/true);
  resolved.max_r = max_r;
  const LinkedRows rows = subject.linking ? LinkedRowsOf(session, *subject.linking) : LinkedRows();
  PlacedMolecules placed = PlaceInRegion(subject.study, rows.of_sites, session.runner);
  placed.precision = rows.precision;
  return {std::move(placed),
          subject.linking ? std::optional(subject.linking->methods) : std::nullopt,
          SheetSentence(subject.study.observed)};
}

Placing OnLine(const Session& session, TestAlignmentOptions& resolved) {
  const auto& [table, invocation, runner, result] = session;
  if (resolved.z_range) throw OptionError("z_range is given, so dimensions must be 3");
  if (resolved.density_scale > 0)
    throw OptionError(
        "density_scale is for two or three dimensions. Along a line the density is taken to be "
        "even");
  // The model of the localization error is one of the plane.
  if (resolved.rows == Rows::kAuto && Varies(table, Role::kFrame) && Varies(table, Role::kY)) {
    const BlinkingFindings blinking = CorrectBlinking(session, resolved);
    const Linking linking = RecordLinking(session, blinking);
    const LinkedRows rows = LinkedRowsOf(session, linking);
    PlacedMolecules placed =
        PlaceSitesOnLine(linking.sites, rows.of_sites, blinking.selection, resolved.max_r);
    placed.precision = rows.precision;
    return {std::move(placed), linking.methods};
  }
  const Selection selection = SelectRows(table, SelectionOf(resolved), RowUse::kPositions, runner);
  PresentSelection(table, selection, result);
  return {PlaceRowsOnLine(
      selection, {.precision = resolved.precision, .precision_scale = resolved.precision_scale},
      resolved.max_r)};
}

}  // namespace

Placing PlaceMolecules(const Session& session, TestAlignmentOptions& resolved) {
  if (resolved.rows == Rows::kAuto && !session.table.Find(Role::kFrame) &&
      StatesOrientationType(session.table))
    resolved.rows = Rows::kMolecules;
  Placing placing =
      resolved.dimensions == 1 ? OnLine(session, resolved) : InRegion(session, resolved);
  placing.placed.repeats = RepeatsOf(resolved, placing.linking_methods.has_value());
  return placing;
}

std::optional<Table> WithLevelY(const Table& table, const TableOptions& options) {
  if (table.rows() == 0 || options.y_column) return std::nullopt;
  Format format;
  try {
    std::vector<std::string> warnings;
    format = ChooseColumns(table, options, warnings);
  } catch (const DataError&) {
    return std::nullopt;  // Quantities says the same, with the file's name.
  }
  if (!format.columns.contains(Role::kX) || format.columns.contains(Role::kY)) return std::nullopt;
  std::vector<Column> columns = table.columns();
  columns.push_back(
      {Header("y", format.columns.at(Role::kX).unit), Column::Numbers(table.rows(), 0)});
  return Table(std::move(columns), table.source());
}

}  // namespace unblink
