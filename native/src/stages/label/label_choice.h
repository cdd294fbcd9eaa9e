#pragma once

#include <cstdint>

#include "data/recording.h"
#include "stages/label/site_count.h"

namespace unblink {

// What the spots of a table that was linked as PALM say of its label.
struct LabelEvidence {
  LabelKind likeliest = LabelKind::kPalm;
  // The spots light up again too often for single PALM molecules, but oligomers could explain it.
  bool is_unclear = false;
  double visits = 1;     // How often a spot lights up, with long dark times between, on average.
  double long_dark = 0;  // The least such dark time, in frames.
};

// `are_monomers` if the table is known to hold single molecules only.
LabelEvidence JudgeLabel(const Recording& recording, const LikelihoodFit& linked,
                         const SiteCount& sites, bool are_monomers);

}  // namespace unblink
