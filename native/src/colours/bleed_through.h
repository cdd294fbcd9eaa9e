#pragma once

#include <cstdint>
#include <vector>

#include "base/runner.h"
#include "colours/channel_map.h"
#include "data/recording.h"

namespace unblink::colours {

// The rows of each table that are the other channel's light.
struct BleedThrough {
  std::vector<std::uint32_t> in_first;
  std::vector<std::uint32_t> in_partner;
};

// One emitter shows in both channels in the very same frames, while two bound molecules blink each
// by itself. Of such twins the less precise is the copy. If that does not tell, both are left out.
// `map` is what beads have told, and the channels are at most `largest_offset` farther apart.
BleedThrough FindBleedThrough(const Recording& first, const Recording& partner,
                              bool have_uncertainties, const ChannelMap& map, double largest_offset,
                              Runner& runner);

}  // namespace unblink::colours
