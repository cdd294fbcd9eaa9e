#include "analysis/clustering/subject.h"

#include <utility>

#include "analysis/common/selection_presenter.h"
#include "analysis/summary/region_presenter.h"
#include "data/table_rows.h"

namespace unblink {
namespace {

void RefuseBlinkingOptions(const PatternOptions& options) {
  if (options.dark_states || options.miss_probability || options.activation != Activation::kAuto ||
      options.bleach_rate || options.dark_rates || options.return_rates || options.control ||
      options.detection_efficiency) {
    throw OptionError(
        "a control, given or pooled rates, dark_states, miss_probability and activation need "
        "unmerged rows "
        "with frames, and the blinking of this table is not fitted");
  }
}

Subject CorrectedMolecules(const Session& session, PatternOptions& resolved) {
  BlinkingFindings blinking = CorrectBlinking(session, resolved);
  PatternStudy study = StudyMolecules(session.table, blinking.selection, blinking.fit,
                                      {resolved.whole_field, resolved.max_r});
  return {std::move(blinking), std::move(study)};
}

Subject RowsAsTheyAre(const Session& session, const PatternOptions& options, bool are_merged) {
  const auto& [table, invocation, runner, result] = session;
  RefuseBlinkingOptions(options);
  const Selection selection = SelectRows(table, SelectionOf(options), RowUse::kPositions, runner);
  const RowSettings rows{are_merged || options.rows == Rows::kMolecules, options.precision,
                         options.precision_scale, options.noise_fraction};
  PatternStudy study = StudyRows(table, selection, rows, {options.whole_field, options.max_r});
  PresentSelection(table, selection, result);
  if (are_merged) {
    result.Flag(
        "merged_rows",
        "The rows are already merged, so each was taken for one molecule. Any blinking that the "
        "merging left behind can look like clustering. The table from before merging gives a safer "
        "answer.");
  }
  return {std::nullopt, std::move(study)};
}

}  // namespace

Subject FindSubject(const Session& session, PatternOptions& resolved) {
  const bool is_auto = resolved.rows == Rows::kAuto;
  const bool are_merged = is_auto && FirstMergedRow(session.table);
  Subject subject = is_auto && !are_merged && session.table.Find(Role::kFrame)
                        ? CorrectedMolecules(session, resolved)
                        : RowsAsTheyAre(session, resolved, are_merged);
  PresentRegion(subject.study.observed, subject.study.noun(), session.result);
  resolved.max_r = subject.study.observed.longest;
  return subject;
}

}  // namespace unblink
