#include "blinking/candidates.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "geometry/neighbor_search.h"

namespace unblink {
namespace {

// The best few of the blinks offered.
template <std::size_t kSize>
class Shortlist {
 public:
  void Offer(double score, BlinkIndex blink) {
    if (count_ == kSize && score <= best_.back().first) return;
    std::size_t place = count_ < kSize ? count_++ : kSize - 1;
    for (; place > 0 && best_[place - 1].first < score; --place) best_[place] = best_[place - 1];
    best_[place] = {score, blink};
  }

  std::uint8_t AppendTo(std::vector<BlinkIndex>& out) const {
    for (std::size_t i = 0; i < count_; ++i) out.push_back(best_[i].second);
    return static_cast<std::uint8_t>(count_);
  }

 private:
  std::array<std::pair<double, BlinkIndex>, kSize> best_{};
  std::size_t count_ = 0;
};

}  // namespace

Candidates::Candidates(const Recording& recording, std::span<const Blink> blinks,
                       const LinkModel& model, const LinkWeights& weights, Runner& runner)
    : lists_(blinks.size()), pages_(blinks.size() / kListsPerPage + 1) {
  constexpr double kLeastOdds = 1e-3;
  const double scale2 = model.precision_scale * model.precision_scale;
  const double typical = scale2 * recording.median_uncertainty * recording.median_uncertainty;
  const NeighborSearch search(blinks, 6 * std::sqrt(typical));
  const auto make_list = [&](std::size_t i, std::vector<BlinkIndex>& page) {
    const Blink& blink = blinks[i];
    const double own = scale2 / blink.weight;
    // No place is close enough to make up for less.
    const double least_in_time =
        kLeastOdds * model.birth[i].beside_molecule * 2 * std::numbers::pi * own;
    Shortlist<kMostEarlier> earlier;
    Shortlist<kMostLater> later;
    const auto consider = [&](std::uint32_t j, double squared) {
      const Blink& other = blinks[j];
      const Frame gap = std::max({other.first - blink.last, blink.first - other.last, 1});
      // Tails wider than the model's, in time and space, keep the lists good while it changes.
      const double in_time = weights.Gap(0, (gap + 1) / 2);
      if (in_time < least_in_time) return;
      const double variance = own + scale2 / other.weight;
      const double falloff = 1 + squared / (10 * variance);
      const double score = in_time / (2 * std::numbers::pi * variance * falloff * falloff *
                                      falloff * falloff * falloff);
      if (j == i || score < kLeastOdds * model.birth[i].beside_molecule) return;
      if (other.first < blink.first) {
        earlier.Offer(score, static_cast<BlinkIndex>(j));
      } else {
        later.Offer(score, static_cast<BlinkIndex>(j));
      }
    };
    const double reach2 = std::max(20 * (own + typical), 9 * (kStrayVariance * own + typical));
    search.ForEachWithin(blink, std::sqrt(std::min(reach2, 400 * typical)), consider);
    List& list = lists_[i];
    list.begin = static_cast<std::uint16_t>(page.size());
    list.earlier = earlier.AppendTo(page);
    list.count = list.earlier + later.AppendTo(page);
  };
  runner.ForEach(pages_.size(), [&](std::size_t index) {
    std::vector<BlinkIndex> page;
    const std::size_t end = std::min(blinks.size(), (index + 1) * kListsPerPage);
    for (std::size_t i = index * kListsPerPage; i < end; ++i) make_list(i, page);
    pages_[index].assign(page.begin(), page.end());
  });
}

}  // namespace unblink
