#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "colours/pair_fit.h"

namespace unblink::colours {

struct LikeliestPartner {
  std::optional<std::uint32_t> index;  // Among the other colour's. Empty if none is near.
  double chance = 0;                   // That the two are bound to each other.
};

struct Partners {
  std::vector<LikeliestPartner> of_first;
  std::vector<LikeliestPartner> of_partner;
};

// Under the model, with at most one partner for each molecule. The chances are from belief
// propagation over the pairs that compete for a molecule.
Partners FindPartners(const TwoColours& colours, const PairModel& model, Runner& runner);

}  // namespace unblink::colours
