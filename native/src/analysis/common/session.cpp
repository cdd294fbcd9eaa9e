#include "analysis/common/session.h"

#include "analysis/common/drift_presenter.h"

namespace unblink {

void PresentTable(const Quantities& table, ResultBuilder& result) {
  result.SetInput(table.table());
  for (const std::string& warning : table.warnings()) result.Flag("reading", warning);
}

void PresentUnusedPixelSize(const Quantities& table, const TableOptions& options,
                            ResultBuilder& result) {
  if (!options.pixel_size || !table.is_unit_assumed() || table.pixel_size_used()) return;
  result.Flag(
      "pixel_size_unused",
      "The positions state no unit and were taken to be in nm, so pixel_size was not used. If "
      "they are in pixels, set position_unit to px.");
}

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
