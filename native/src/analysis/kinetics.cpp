#include "unblink/analysis/kinetics.h"

#include "analysis/blinking_study.h"
#include "analysis/declarations.h"

namespace unblink {

Result FitKinetics(const Table& table, const KineticsOptions& options,
                   const ProgressCallback& progress) {
  KineticsOptions resolved = Validated(options);
  Runner runner(progress, options.threads.value_or(0));
  const Quantities quantities(table, options.pixel_size);
  Result result = BeginResult("kinetics", quantities);
  const BlinkingStudy study =
      StudyBlinking(quantities, resolved,
                    options.quick ? FitDepth::kMoments : FitDepth::kLikelihood, result, runner);
  if (!options.roi) resolved.window = study.recording.window;
  result.options = FieldsOf(resolved).Values();
  return result;
}

}  // namespace unblink
