#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "colours/channel_map.h"
#include "colours/two_colours.h"
#include "stages/pattern_study.h"

namespace unblink::colours {

// Each is of the first colour, and then of its partner.
template <class Each>
using Both = std::array<Each, 2>;

// A judgement, as for a cluster fit.
inline constexpr std::size_t kFewestOfEach = kFewestToFit;

// Two colours in register, where both were imaged.
struct SharedField {
  ObservedPattern observed;  // Of both together.
  TwoColours colours;
  Both<std::vector<std::size_t>> kept;  // Where each molecule stands in its own study's pattern.

  const Pattern& pattern(std::size_t colour) const {
    return colour == 0 ? colours.first : colours.partner;
  }
};

// Throws DataError if too little of either is left.
SharedField ShareField(const Quantities& table, const Both<const PatternStudy*>& studies,
                       const ChannelMap& map, const std::optional<Region>& requested,
                       RegionSettings settings, Runner& runner);

// Each colour in its own channel and region, with the errors that its table leaves unstated.
TwoColours AsMeasured(const Both<const PatternStudy*>& studies);

}  // namespace unblink::colours
