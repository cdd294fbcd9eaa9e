#include "unblink/analysis/calibrate.h"

#include "analysis/blinking/blinking.h"
#include "analysis/blinking/control_file.h"
#include "analysis/blinking/declarations.h"
#include "analysis/blinking/label_presenter.h"
#include "analysis/blinking/settings.h"
#include "analysis/blinking/trace_curves.h"
#include "analysis/common/entry.h"
#include "analysis/common/selection_presenter.h"
#include "stages/label/calibration.h"

namespace unblink {
namespace {

void RunCalibrate(const Session& session, CalibrateOptions& resolved) {
  const auto& [table, invocation, runner, result] = session;
  runner.BeginStage("Finding close pairs");
  const BlinkingFindings found =
      StudyBlinking(session, SelectRows(table, SelectionOf(resolved), RowUse::kBlinking, runner),
                    CalibrationOf(resolved.label, resolved.seed), resolved);
  const Recording& recording = found.selection.recording;
  const Control control = MakeControl(table, recording, found.fit, resolved.frame_rate);

  const Clock clock(resolved.frame_rate);
  PresentControlQuality(control, result);
  PresentTraceCurves(ObservedTraces(recording, found.fit),
                     ModelTraces(recording, found.fit, runner), clock, result);
  result.Add("label", TableOfControl(control));
  result.SetVerdict(Text("The label was learnt from about ", std::round(control.Molecules()),
                         " spots, each taken for one molecule.", LabelSentence(found.fit, clock),
                         " Save the result, and give its label.json as the control of tables that "
                         "were imaged in the same way."));
}

}  // namespace

Result Calibrate(const Table& table, const CalibrateOptions& options,
                 const ProgressCallback& progress) {
  return RunAnalysis("calibrate", RunCalibrate, table, options, {progress});
}

CatalogueEntry CalibrateEntry() {
  return TableEntry(
      {.name = "calibrate",
       .summary = "Learn a label from sparse single molecules, as a control.",
       .table_help =
           "Localizations of sparse single molecules with x, y and frame, not yet merged.",
       .result_help =
           "Returns what kinetics does, the curves of the blinks and of the lit and dark "
           "times, and the table \"label\". Writing the result adds label.json, which "
           "other analyses take as their control.",
       .traits = {.subject = Group::kBlinking}},
      RunCalibrate);
}

}  // namespace unblink
