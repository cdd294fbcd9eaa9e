// Columns that were not used, though they seem to hold something that the analysis lacks.
#pragma once

#include <optional>
#include <string>

#include "table/columns/quantities.h"

namespace unblink {

// The unit that some known program gives a column of this name, if it has this role there. It may
// be empty.
std::optional<std::string> UnitInSomeProgram(const ColumnName& name, Role role);

// By its name alone. For the frame, the uncertainty, the detections and the channel.
bool Resembles(const ColumnName& name, Role role);

// The first unused column whose name and cells suit the role. For the channel, it must tell apart
// rows that are taken for one channel. For the others, the table must lack the role.
std::optional<std::size_t> FindLookalike(const Quantities& table, Role role);

}  // namespace unblink
