#include "analysis/clustering/subject.h"

#include <algorithm>
#include <utility>

#include "analysis/blinking/control_file.h"
#include "analysis/blinking/settings.h"
#include "analysis/clustering/cell_presenter.h"
#include "analysis/clustering/density_presenter.h"
#include "analysis/clustering/reused_linking.h"
#include "analysis/clustering/strength_presenter.h"
#include "analysis/common/selection_presenter.h"
#include "analysis/summary/depth_presenter.h"
#include "analysis/summary/region_presenter.h"
#include "data/table_rows.h"
#include "stages/field/merged_rows.h"

namespace unblink {
namespace {

// All that a control or given rates can say of rows with no frames.
std::optional<Appearances> KnownAppearances(const PatternOptions& options, bool are_molecules,
                                            Runner& runner) {
  const bool has_rates = options.bleach_rate || options.dark_rates || options.return_rates;
  if (options.dark_states || options.activation != Activation::kAuto ||
      options.detection_efficiency || (options.miss_probability && !has_rates) ||
      (are_molecules && (has_rates || options.control))) {
    throw OptionError(Text(are_molecules ? "a control, given or pooled rates, " : "",
                           "dark_states, miss_probability, detection_efficiency and activation "
                           "need unmerged rows with "
                           "frames, and the blinking of this table is not fitted"));
  }
  if (has_rates && options.control)
    throw OptionError("the control fixes the blinking, so given or pooled rates cannot be used");
  if (const std::optional<Control> control = ControlOf(options, runner))
    return AppearancesOf(*control);
  std::optional<Fluorophore> rates = KnownRates(options);
  if (!rates) return std::nullopt;
  rates->miss_probability = options.miss_probability.value_or(0);
  return AppearancesOf(*rates);
}

bool HoldsBursts(const Session& session, const PatternOptions& options) {
  const auto& [table, invocation, runner, result] = session;
  if (!table.Find(Role::kFrame)) return false;
  const Selection selection = SelectRows(table, SelectionOf(options), RowUse::kPositions, runner);
  return PrecisionOfBursts(table, selection, KnownOfBursts(options, selection.has_uncertainty),
                           runner)
      .has_value();
}

// Some programs fill the column of frames with one number when they have none.
bool IsOfMovie(const Session& session) {
  if (!session.table.Find(Role::kFrame)) return false;
  const Column::Numbers frames = session.table.Values(Role::kFrame);
  if (frames.size() < 2 || std::ranges::count(frames, frames.front()) < std::ssize(frames))
    return true;
  session.result.Flag("one_frame",
                      "All rows are in one frame, so they were taken for localizations with no "
                      "frames. If each is one molecule, set rows to molecules.");
  return false;
}

// For a region that is too small to show the blinking by itself.
std::optional<Subject> FromWholeTable(const Session& session, const PatternOptions& resolved,
                                      const StudySettings& region) {
  PatternOptions whole = resolved;
  whole.roi.reset();
  whole.window.reset();
  ResultBuilder linked("correct");
  const Session apart{session.table, session.invocation, session.runner, linked};
  RecordLinking(apart, CorrectBlinking(apart, whole));
  session.result.Flag("whole_table_linked",
                      "The region holds too few localizations to show their blinking, so that was "
                      "measured in the whole table.");
  return ReuseLinking(session, std::move(linked).Finish({}), resolved, region);
}

Subject CorrectedMolecules(const Session& session, PatternOptions& resolved,
                           const StudySettings& region) {
  if (const Result* earlier = session.invocation.earlier) {
    if (auto reused = ReuseLinking(session, *earlier, resolved, region)) return *std::move(reused);
  }
  std::optional<BlinkingFindings> blinking;
  try {
    blinking = CorrectBlinking(session, resolved);
  } catch (const SparseRegion&) {
    if (!region.may_be_sparse) throw;
    if (auto part = FromWholeTable(session, resolved, region)) return *std::move(part);
    throw;
  }
  Linking linking = RecordLinking(session, *blinking);
  PatternStudy study = StudyMolecules(session.table, blinking->selection.region, linking.sites,
                                      region, session.runner);
  return {std::move(blinking), std::move(linking), std::move(study)};
}

void PresentSparseness(const PatternStudy& study, ResultBuilder& result) {
  if (!study.IsSparse()) return;
  result.Flag("few_points",
              Text("The region holds only ", Counted(study.observed.kept.size(), study.noun()),
                   ". So few show only strong clustering, and no cluster model is fitted to under ",
                   kFewestToFit, ". If it should hold more, check its units or roi_pixel_size."));
}

Subject RowsAsTheyAre(const Session& session, const PatternOptions& options, bool are_merged,
                      const StudySettings& region) {
  const auto& [table, invocation, runner, result] = session;
  const bool are_molecules = are_merged || options.rows == Rows::kMolecules;
  const std::optional<Appearances> appearances = KnownAppearances(options, are_molecules, runner);
  const Selection selection = SelectRows(table, SelectionOf(options), RowUse::kPositions, runner);
  const RowSettings rows{are_molecules, options.precision, options.precision_scale,
                         options.noise_fraction, are_merged};
  PatternStudy study = StudyRows(table, selection, rows, region, runner);
  PresentSelection(table, selection, result);
  if (options.label != Label::kAuto)
    PresentUnusedOption("label", "the blinking of this table is not fitted", result);
  if (are_merged) {
    result.Flag(
        "merged_rows",
        "The rows are already merged, and too few repeats are left to link them by. The test "
        "counts those on one spot once, but a cluster fit takes each row for one molecule. The "
        "table from before merging gives a safer answer.");
  }
  return {std::nullopt, std::nullopt, std::move(study), appearances};
}

}  // namespace

Subject FindSubject(const Session& session, PatternOptions& resolved,
                    std::optional<double> density_scale, bool may_be_sparse) {
  const DepthRequest depth =
      DepthRequestOf(session.table, resolved.dimensions, resolved.z_range, density_scale);
  const StudySettings region{{resolved.whole_field, resolved.max_r, density_scale, depth},
                             may_be_sparse};
  const bool is_auto = resolved.rows == Rows::kAuto;
  const bool are_merged = is_auto && FirstMergedRow(session.table);
  const bool can_link = are_merged ? HoldsBursts(session, resolved) : is_auto && IsOfMovie(session);
  Subject subject = can_link ? CorrectedMolecules(session, resolved, region)
                             : RowsAsTheyAre(session, resolved, are_merged, region);
  PresentRegion(subject.study.observed, subject.study.noun(), session.result);
  PresentSparseness(subject.study, session.result);
  PresentDensity(subject.study.observed, session.result);
  PresentCells(subject.study, CountByCell(subject.study, session.runner), session.result);
  std::optional<Strength> strength;
  if (subject.study.of_molecules)
    strength = MeasureStrength(subject.study, resolved.strength_radius, session.runner);
  PresentStrength(subject, strength, resolved.strength_radius, session.result);
  const ObservedPattern& observed = subject.study.observed;
  if (!observed.slab) resolved.dimensions = 2;
  // Balls may have been kept smaller than the distances in the plane, which no value says.
  if (!observed.slab || observed.longest_in_space == observed.longest)
    resolved.max_r = observed.longest;
  return subject;
}

}  // namespace unblink
