#pragma once

#include <optional>
#include <span>

#include "linking/link_weights.h"
#include "linking/partition.h"

namespace unblink {

// Sets the intensities of both kinds of background in `model` to this share of the localizations.
// Sticking is for DNA-PAINT alone: with any other label it could not be told from a molecule that
// bleaches in its first burst.
void StartBackground(const Recording& recording, double share, LinkModel& model);

// Refits them to the chains of a partition, whose `weights` must be those of `model`.
void RefitBackground(const Recording& recording, const Partition& partition,
                     std::span<const BlinkIndex> heads, const LinkWeights& weights,
                     std::optional<double> known_share, LinkModel& model);

}  // namespace unblink
