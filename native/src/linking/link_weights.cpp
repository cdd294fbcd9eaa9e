#include "linking/link_weights.h"

#include <algorithm>

#include "photophysics/sighting_model.h"

namespace unblink {
namespace {

// No link is quite impossible, so that ratios of weights are always defined.
constexpr double kLeastWeight = 1e-20;

std::vector<float> Tabulate(const GeometricSum& gap, double frames) {
  // In frames. A judgement that bounds the table's memory; longer gaps get the least weight.
  constexpr double kLongestGap = 1e6;
  const auto longest = static_cast<std::size_t>(std::min(frames, kLongestGap));
  std::vector<float> table{0};
  for (Eigen::Array4d terms = gap.weight; table.size() <= longest && terms.abs().sum() > 1e-14;) {
    table.push_back(static_cast<float>(std::max(terms.sum(), kLeastWeight)));
    // Terms are dropped before they become subnormal, which is slow.
    terms = (terms.abs() > kLeastWeight).select(terms * gap.ratio, 0);
  }
  table.push_back(static_cast<float>(kLeastWeight));
  return table;
}

}  // namespace

LinkWeights::LinkWeights(const Recording& recording, std::span<const Blink> blinks,
                         const LinkModel& model, Runner& runner)
    : blinks_(blinks),
      half_precision_(0.5 / (model.precision_scale * model.precision_scale)),
      stray_share_(model.stray_share),
      ends_(blinks.size()) {
  const SightingModel sightings(model.fluorophore);
  const std::array gaps = {sightings.gap_after_blink_start, sightings.gap[kAfterGap1]};
  std::array<std::vector<double>, 2> survival_by_kind;
  for (int kind = 0; kind < 2; ++kind) {
    gaps_[kind] = Tabulate(gaps[kind], recording.frames());
    // Summed backwards from the exact tail, so that the table's rounding does not add up to much.
    std::vector<double>& survival_by_gap = survival_by_kind[kind];
    survival_by_gap.resize(gaps_[kind].size() - 1);
    survival_by_gap.back() =
        std::max(gaps[kind].NotBefore(static_cast<double>(survival_by_gap.size())), kLeastWeight);
    for (std::size_t k = survival_by_gap.size() - 1; k > 0; --k)
      survival_by_gap[k - 1] = survival_by_gap[k] + gaps_[kind][k];
  }
  runner.ForEachItem(blinks.size(), [&](std::size_t i) {
    const std::vector<double>& survival_by_gap = survival_by_kind[KindOf(blinks[i])];
    const auto remaining = static_cast<std::size_t>(recording.last_frame - blinks[i].last);
    const double survival = survival_by_gap[std::min(remaining, survival_by_gap.size() - 1)];
    const double birth = model.birth[i].beside_molecule + kLeastWeight * kLeastWeight;
    const double plain_birth = model.birth[i].plain + kLeastWeight * kLeastWeight;
    const double background = blinks[i].size() == 1 ? model.background : 0;
    ends_[i] = {birth, survival, 1 + background / (birth * survival),
                background / (plain_birth * survival)};
  });
}

std::vector<float> LinkWeights::BestFromGap(int kind) const {
  std::vector<float> best = gaps_[kind];
  for (std::size_t gap = best.size() - 1; gap > 0; --gap)
    best[gap - 1] = std::max(best[gap - 1], best[gap]);
  return best;
}

}  // namespace unblink
