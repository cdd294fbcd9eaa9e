#pragma once

#include <optional>

#include "kinetics/precision.h"
#include "stages/selection.h"

namespace unblink {

// The localization error of a merged table, from rows that are bursts of one molecule. Empty if too
// few of them are, as when merging has joined whole molecules.
std::optional<Precision> PrecisionOfBursts(const Quantities& table, const Selection& selection,
                                           const Known& known, Runner& runner);

// Turns each merged row into as many localizations as it holds, in frames that follow each other
// from its own. They scatter as real ones with this `scale` would, and their mean is the row's
// position. That scatter tells nothing, so all that is fitted to raw rows can be fitted to them.
void Unmerge(const Quantities& table, double scale, Selection& selection, Runner& runner);

}  // namespace unblink
