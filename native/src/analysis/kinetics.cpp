#include "unblink/analysis/kinetics.h"

#include "analysis/blinking_study.h"
#include "analysis/run_analysis.h"

namespace unblink {
namespace {

void AddKinetics(const Quantities& quantities, KineticsOptions& options, Result& result,
                 Runner& runner) {
  const BlinkingStudy study =
      StudyBlinking(quantities, options, options.quick ? FitDepth::kMoments : FitDepth::kLikelihood,
                    result, runner);
  if (!options.roi) options.window = study.recording.window;
}

}  // namespace

Result FitKinetics(const Table& table, const KineticsOptions& options,
                   const ProgressCallback& progress) {
  return RunAnalysis("kinetics", table, options, progress, AddKinetics);
}

}  // namespace unblink
