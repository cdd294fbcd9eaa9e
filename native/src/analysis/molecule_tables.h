#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/blinking_study.h"

namespace unblink {

// The optional columns that molecules inherit. They are read before the fit, so that a fault in
// one is found at once. A column that cannot be used is left out with a warning.
struct CarriedColumns {
  CarriedColumns(const Quantities& table, std::vector<std::string>& warnings);

  std::optional<Column::Numbers> z;
  std::optional<Column::Numbers> uncertainty_z;
  std::optional<Column> intensity;
};

// Adds the tables "molecules" and "localizations".
void AddMoleculeTables(const Quantities& table, const CarriedColumns& carried,
                       const BlinkingStudy& study, Result& result);

}  // namespace unblink
