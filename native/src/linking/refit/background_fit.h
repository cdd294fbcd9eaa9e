#pragma once

#include <optional>
#include <span>

#include "linking/link_weights.h"
#include "linking/refit/births.h"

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
// `model` a share `step` of the way there. It is as free as the births of molecules are, and may
// follow their relative density at each blink. Otherwise they would win the lone blinks wherever
// their own shape is the sharper one.
void RefitBackgroundShape(const Recording& recording, const DrawnChains& chains,
                          const CellMixture& field, std::span<const float> of_molecules,
                          const LinkWeights& weights, double step, LinkModel& model);

}  // namespace unblink
