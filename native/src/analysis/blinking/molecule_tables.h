#pragma once

#include <optional>
#include <vector>

#include "data/molecule.h"
#include "data/recording.h"
#include "results/result_builder.h"
#include "table/columns/quantities.h"

namespace unblink {

// In place of the number of a molecule or a cluster.
inline constexpr double kNotAnalysed = -1;

// The optional columns that molecules inherit. They are read before the fit, so that a fault in
// one is found at once. A column that cannot be used is left out with a warning.
struct CarriedColumns {
  CarriedColumns(const Quantities& table, ResultBuilder& result);

  std::optional<Column::Numbers> z;
  std::optional<Column::Numbers> uncertainty_z;
  std::optional<Column> intensity;
};

// Adds the tables "molecules" and "localizations".
void PresentMolecules(const Quantities& table, const CarriedColumns& carried,
                      const Recording& recording, const std::vector<Molecule>& molecules,
                      ResultBuilder& result);

}  // namespace unblink
