#include "unblink/analysis/correct.h"

#include "analysis/blinking_study.h"
#include "analysis/molecule_tables.h"
#include "analysis/run_analysis.h"

namespace unblink {
namespace {

void AddMolecules(const Quantities& quantities, CorrectOptions& options, Result& result,
                  Runner& runner) {
  const CarriedColumns carried(quantities, result.warnings);
  const BlinkingStudy study =
      StudyBlinking(quantities, options, FitDepth::kLikelihood, result, runner);
  AddMoleculeTables(quantities, carried, study, result);
  if (!options.roi) options.window = study.recording.window;
}

}  // namespace

Result Correct(const Table& table, const CorrectOptions& options,
               const ProgressCallback& progress) {
  return RunAnalysis("correct", table, options, progress, AddMolecules);
}

}  // namespace unblink
