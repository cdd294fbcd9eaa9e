#include "unblink/analysis/correct.h"

#include "analysis/blinking_study.h"
#include "analysis/declarations.h"
#include "analysis/molecule_tables.h"

namespace unblink {

Result Correct(const Table& table, const CorrectOptions& options,
               const ProgressCallback& progress) {
  CorrectOptions resolved = Validated(options);
  Runner runner(progress, options.threads.value_or(0));
  const Quantities quantities(table, options.pixel_size);
  Result result = BeginResult("correct", quantities);
  const CarriedColumns carried(quantities, result.warnings);
  const BlinkingStudy study =
      StudyBlinking(quantities, resolved, FitDepth::kLikelihood, result, runner);
  AddMoleculeTables(quantities, carried, study, result);
  if (!options.roi) resolved.window = study.recording.window;
  result.options = FieldsOf(resolved).Values();
  return result;
}

}  // namespace unblink
