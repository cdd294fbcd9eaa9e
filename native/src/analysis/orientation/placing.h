#pragma once

#include <optional>
#include <string>

#include "analysis/common/session.h"
#include "stages/orientation/oriented_study.h"
#include "unblink/analysis/orientations.h"

namespace unblink {

struct Placing {
  PlacedMolecules placed;
  std::optional<std::string> linking_methods;  // If the rows were linked.
  std::string sheet_sentence;                  // For the verdict, if 3D was asked of a thin sheet.
};

// As FindSubject, but also in one dimension, and with the rows of each molecule.
Placing PlaceMolecules(const Session& session, TestAlignmentOptions& resolved);

// Quantities needs a y. Empty unless the table has an x and lacks that.
std::optional<Table> WithLevelY(const Table& table, const TableOptions& options);

}  // namespace unblink
