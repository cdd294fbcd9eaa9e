#include "analysis/common/session.h"

#include "analysis/common/drift_presenter.h"

namespace unblink {

void WithDriftCorrected(const Session& session, const TableOptions& reading,
                        const std::function<void(const Session&)>& work) {
  const auto& [table, invocation, runner, result] = session;
  const DriftCorrection correction = CorrectDrift(table, runner);
  work({Quantities(correction.table, reading), invocation, runner, result});
  PresentDrift(correction, result);
  result.Append(DriftVerdict(correction), DriftMethods(correction));
  // Whatever else the result places lies among these rows, and no longer among the input's.
  if (!result.Has(TableRole::kLocalizations))
    result.Add("localizations", Table(correction.table.columns()));
}

}  // namespace unblink
