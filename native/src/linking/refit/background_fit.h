#pragma once

#include <optional>
#include <span>

#include "linking/link_weights.h"
#include "linking/partition.h"
#include "linking/refit/cell_mixture.h"

namespace unblink {

// Sets the intensities of both kinds of background in `model` to this share of the localizations.
// Sticking is for DNA-PAINT alone: with any other label it could not be told from a molecule that
// bleaches in its first burst.
void StartBackground(const Recording& recording, double share, LinkModel& model);

// Sets the shape of the background to that of the lone localizations over the field. From an even
// start, it would take many rounds to gather in a cell.
void StartBackgroundShape(const CellMixture& field, std::span<const Blink> blinks,
                          LinkModel& model);

// Refits the intensities to the chains of a partition, whose `weights` must be those of `model`.
void RefitBackground(const Recording& recording, const Partition& partition,
                     std::span<const BlinkIndex> heads, const LinkWeights& weights,
                     std::optional<double> known_share, LinkModel& model);

// Refits where and when the background is dense, as a product of the two, and moves its shape in
// `model` a share `step` of the way there. It may follow the relative density of the molecules at
// each blink. Otherwise they would win every lone blink wherever that density is the sharper one.
void RefitBackgroundShape(const CellMixture& field, const CellMixture& time,
                          std::span<const float> of_molecules, const Partition& partition,
                          std::span<const BlinkIndex> heads, const LinkWeights& weights,
                          double step, LinkModel& model);

}  // namespace unblink
