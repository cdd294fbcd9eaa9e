#include "analysis/common/session.h"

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

}  // namespace unblink
