#include "analysis/blinking/blinking.h"

#include <cmath>
#include <utility>

#include "analysis/blinking/curves.h"
#include "analysis/blinking/declarations.h"
#include "analysis/blinking/estimates.h"
#include "analysis/blinking/label_presenter.h"
#include "analysis/blinking/linking_record.h"
#include "analysis/blinking/molecule_tables.h"
#include "analysis/blinking/settings.h"
#include "analysis/blinking/trace_curves.h"
#include "analysis/blinking/warnings.h"
#include "analysis/common/entry.h"
#include "analysis/common/selection_presenter.h"
#include "base/large_memory.h"
#include "base/out_of_memory.h"
#include "data/table_rows.h"
#include "stages/field/merged_rows.h"
#include "unblink/analysis/correct.h"

namespace unblink {
namespace {

void Conclude(const BlinkingFindings& found, BlinkingOptions& resolved, ResultBuilder& result) {
  if (!resolved.roi) resolved.window = found.selection.recording.window;
  result.SetVerdict(std::string(Trim(CountSentences(found, result) + SiteSentence(found.fit))));
}

// Returns the scale of a merged table's errors.
std::optional<Interval> UnmergeIfMerged(const Session& session, const BlinkingOptions& options,
                                        Selection& selection) {
  const auto& [table, invocation, runner, result] = session;
  if (!FirstMergedRow(table)) return std::nullopt;
  const std::optional<Precision> precision = PrecisionOfBursts(
      table, selection, KnownOfBursts(options, selection.has_uncertainty), runner);
  if (!precision) {
    table.Fail(
        "the rows are already merged, and too few repeats are left to link them by. They may be "
        "molecules already, and can be tested for clustering. For DNA-PAINT, set label to paint");
  }
  Unmerge(table, precision->scale.value, selection, runner);
  result.Flag(
      "merged_bursts",
      "The rows are already merged, so each was taken for a burst, and bursts were linked "
      "into molecules. Merging hides the short dark times, so the rates of blinking are not "
      "to be used. The table from before merging gives them.");
  return precision->scale;
}

void RunKinetics(const Session& session, KineticsOptions& resolved) {
  Conclude(MeasureBlinking(session, resolved, RowUse::kBlinking, !resolved.quick), resolved,
           session.result);
}

void RunCorrect(const Session& session, CorrectOptions& resolved) {
  const BlinkingFindings found = CorrectBlinking(session, resolved);
  RecordLinking(session, found);
  Conclude(found, resolved, session.result);
}

}  // namespace

BlinkingFindings StudyBlinking(const Session& session, Selection selection,
                               const BlinkingSettings& settings, CommonOptions& resolved) {
  const auto& [table, invocation, runner, result] = session;
  BlinkingFit fit = ExplainingLackOfMemory(
      "out of memory while fitting the blinking. A smaller region needs less: choose one with the "
      "option window",
      [&] { return FitBlinking(session.table, selection, settings, session.runner); });
  ActivationFit activation = FitActivation(selection.recording, fit);
  const BlinkingChecks checks = CheckBlinking(selection, fit, runner);

  const Clock clock(resolved.frame_rate);
  PresentSelection(table, selection, result);
  PresentBlinkingEstimates(selection, fit, activation, clock, result);
  if (fit.is_linked) PresentLabel(selection.recording, fit, clock, result);
  PresentBlinkingCurves(selection.recording, fit, activation, checks, clock, result);
  if (fit.control) PresentSiteCurve(fit.sites, *fit.control, result);
  PresentBlinkingWarnings(selection, fit, checks.diagnostics, clock, result);
  resolved.first_frame = selection.recording.first_frame;
  resolved.last_frame = selection.recording.TableFrame(selection.recording.last_frame);
  return {std::move(selection), std::move(fit), std::move(activation), clock};
}

BlinkingFindings MeasureBlinking(const Session& session, BlinkingOptions& resolved, RowUse use,
                                 bool links) {
  const auto& [table, invocation, runner, result] = session;
  runner.BeginStage("Finding close pairs");
  Selection selection = SelectRows(table, SelectionOf(resolved), use, runner);
  const std::optional<Interval> scale_of_bursts = UnmergeIfMerged(session, resolved, selection);
  BlinkingSettings settings = BlinkingOf(resolved, invocation, selection.has_uncertainty, runner);
  settings.scale_of_bursts = scale_of_bursts;
  settings.links = links || settings.control || ReturnsThroughout(settings.known.label);
  if (settings.links && !links) {
    result.Flag("quick_unused",
                "The quick fit is for PALM with no control, so the molecules were linked anyway.");
  }
  BlinkingFindings found = StudyBlinking(session, std::move(selection), settings, resolved);
  const BlinkingFit& fit = found.fit;
  if (fit.is_label_chosen && fit.evidence && !fit.evidence->is_unclear)
    resolved.label = OptionOf(fit.label.kind);
  return found;
}

std::string CountSentences(const BlinkingFindings& found, ResultBuilder& result) {
  const KineticsFit& kinetics = found.fit.kinetics;
  const double each = LocalizationsPerMolecule(found.selection.recording, found.fit).value;
  return Text(" In all, about ", std::round(kinetics.molecules.value), " molecules were seen, ",
              result.IsUsable("localizations_per_molecule")
                  ? Text("each about ", Rounded(each), " times, ")
                  : "",
              "and ", Percent(std::round(1000 * kinetics.noise_fraction.value) / 1000),
              " of the localizations are background.", LabelSentence(found.fit, found.clock));
}

BlinkingFindings CorrectBlinking(const Session& session, BlinkingOptions& resolved) {
  const CarriedColumns carried(session.table, session.result);
  BlinkingFindings found = MeasureBlinking(session, resolved, RowUse::kLinking, /*links=*/true);
  // A judgement. It goes through the host program's whole heap, which only a large table repays.
  constexpr double kFewestRowsToReturnMemory = 500'000;
  if (found.selection.recording.count() >= kFewestRowsToReturnMemory) ReturnFreedMemory();
  PresentMolecules(session.table, carried, found.selection.recording, found.fit.molecules,
                   session.result);
  return found;
}

Result FitKinetics(const Table& table, const KineticsOptions& options,
                   const ProgressCallback& progress) {
  return RunAnalysis("kinetics", RunKinetics, table, options, {progress});
}

Result Correct(const Table& table, const CorrectOptions& options,
               const ProgressCallback& progress) {
  return RunAnalysis("correct", RunCorrect, table, options, {progress});
}

CatalogueEntry KineticsEntry() {
  return TableEntry(
      {.name = "kinetics",
       .summary = "Measure the blinking, the molecule count and the background.",
       .table_help = "Localizations with x, y and frame, not yet merged.",
       .result_help = "Returns estimates with 95% intervals, and curves by which to judge them.",
       .traits = {.subject = Group::kBlinking, .fits_blinking = true}},
      RunKinetics);
}

CatalogueEntry CorrectEntry() {
  return TableEntry(
      {.name = "correct",
       .summary = "Turn localizations into molecules, with their blinking.",
       .table_help = "Localizations with x, y and frame, best not yet merged.",
       .result_help = "Returns all that kinetics does, and two tables: \"molecules\", and "
                      "\"localizations\", which is the input with each row's molecule.",
       .traits = {.subject = Group::kMolecules, .fits_blinking = true}},
      RunCorrect);
}

}  // namespace unblink
