#include "linking/candidates.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "base/warm_cache.h"
#include "base/wide_vectors.h"
#include "geometry/neighbor_search.h"
#include "photophysics/position_error.h"

namespace unblink {
namespace {

// These limits are judgements. Wider limits lose fewer true links, and take longer to search.
// Gaps are scored as if they were this many times shorter.
constexpr Frame kGapStretch = 2;
// Squared distances over their variance, which are chi-squared with 2 degrees of freedom. The
// search misses exp(-10) of the usual positions, 1% of the stray ones and 5% of the displaced.
constexpr double kSquaredReach = 20;
constexpr double kSquaredReachOfStray = 9;
constexpr double kSquaredReachOfDisplaced = 6;
// However imprecise a blink is, the search ends at 20 median position errors.
constexpr double kLongestSquaredReach = 400;

// (1 + z / (2 n))^-n follows the Gaussian exp(-z / 2) near 0, with wider tails. Here n is 5.
double WideGaussian(double squared, double variance) {
  const double base = 1 + squared / (10 * variance);
  return 1 / (2 * std::numbers::pi * variance * base * base * base * base * base);
}

// At most 1, and with wide tails. It is never 0, since a displaced blink may have any z.
double AgreementInDepth(const Depth& a, const Depth& b, double shared_variance) {
  constexpr double kLeastAgreement = 0.01;
  const double base = 1 + SquaredScore({a.z, a.variance + 2 * shared_variance}, b) / 16;
  return std::max(1 / (base * base * base), kLeastAgreement);
}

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

struct Shortlists {
  Shortlist<Candidates::kMostEarlier> earlier;
  Shortlist<Candidates::kMostLater> later;

  void Offer(double score, BlinkIndex blink, bool is_earlier) {
    if (is_earlier) {
      earlier.Offer(score, blink);
    } else {
      later.Offer(score, blink);
    }
  }
};

}  // namespace

Candidates::Candidates(const Recording& recording, const Partition& partition,
                       const LinkModel& model, const LinkWeights& weights, double least_odds,
                       Runner& runner)
    : lists_(partition.size()), pages_(lists_.size() / kListsPerPage + 1) {
  const std::span<const Blink> blinks = partition.blinks();
  const std::span<const Depth> depths = partition.depths();
  const PositionErrors& errors = model.label.errors;
  const double scale2 = errors.scale * errors.scale;
  const double typical = scale2 * recording.median_uncertainty * recording.median_uncertainty;
  const double displacement = kDisplacementInErrors * kDisplacementInErrors * typical;
  const double displaced_share =
      std::max(errors.shares[0][kDisplaced], errors.shares[1][kDisplaced]);
  const NeighborSearch search(blinks, 6 * std::sqrt(typical), &runner);
  const std::vector<Frame> firsts = search.InOrder(blinks, &Blink::first);
  const std::vector<Frame> lasts = search.InOrder(blinks, &Blink::last);
  const std::vector<double> variances = search.InOrder(blinks, [&](const Blink& blink) {
    return scale2 / partition.weight(static_cast<BlinkIndex>(&blink - blinks.data()));
  });
  const std::vector<float> best_from = weights.BestFromGap();
  const auto make_list = [&](std::size_t i, std::vector<BlinkIndex>& page) {
    const Blink& blink = blinks[i];
    const double own = scale2 / partition.weight(static_cast<BlinkIndex>(i));
    const double least_score = least_odds * model.birth[i].beside_molecule;
    // With a smaller weight in time, even a blink at the very same place falls short of least_odds.
    const double least_in_time = least_score * 2 * std::numbers::pi * own;
    Shortlists lists;
    const auto consider = [&](std::span<std::uint32_t> places, std::span<double> scores) {
      // They come as squared distances. With no branch, this loop runs in vector registers.
      for (std::size_t k = 0; k < places.size(); ++k) {
        const double variance = own + variances[places[k]];
        scores[k] = WideGaussian(scores[k], variance) +
                    displaced_share * WideGaussian(scores[k], variance + displacement);
      }
      for (std::size_t k = 0; k < places.size(); ++k) {
        const std::uint32_t place = places[k];
        const Frame gap = std::max({firsts[place] - blink.last, blink.first - lasts[place], 1});
        // Tails wider than the model's, in time and space, keep the lists good while it changes.
        double score =
            scores[k] * best_from[std::min<std::size_t>((gap + kGapStretch - 1) / kGapStretch,
                                                        best_from.size() - 1)];
        const std::uint32_t j = search.indices()[place];
        if (score < least_score || j == i) continue;
        if (!depths.empty())
          score *= AgreementInDepth(depths[i], depths[j], model.depth.shared_variance);
        if (score < least_score) continue;
        lists.Offer(score, static_cast<BlinkIndex>(j), firsts[place] < blink.first);
      }
    };
    const double reach2 = std::max({kSquaredReach * (own + typical),
                                    kSquaredReachOfStray * (kStrayVariance * own + typical),
                                    kSquaredReachOfDisplaced * displacement});
    const auto too_long = static_cast<Frame>(
        std::ranges::partition_point(best_from, [&](float best) { return best >= least_in_time; }) -
        best_from.begin());
    const Frame longest =
        std::cmp_less(too_long, best_from.size()) ? kGapStretch * too_long : kLargestFrame;
    const auto is_soon = [=, first = firsts.data(), last = lasts.data()](std::size_t place,
                                                                         double) {
      return std::max(first[place] - blink.last, blink.first - last[place]) <= longest;
    };
    search.ForEachBatchWithin(blink, std::sqrt(std::min(reach2, kLongestSquaredReach * typical)),
                              is_soon, consider);
    List& list = lists_[i];
    list.begin = static_cast<std::uint16_t>(page.size());
    list.earlier = lists.earlier.AppendTo(page);
    list.count = list.earlier + lists.later.AppendTo(page);
  };
  runner.ForEach(pages_.size(), [&](std::size_t index) {
    std::vector<BlinkIndex> page;
    const std::size_t end = std::min(blinks.size(), (index + 1) * kListsPerPage);
    WithWideVectors([&] {
      for (std::size_t i = index * kListsPerPage; i < end; ++i) make_list(i, page);
    });
    pages_[index].assign(page.begin(), page.end());
  });
}

void Candidates::Warm(const GridSquare& square) const {
  for (std::size_t first = square.begin; std::cmp_less(first, square.end);) {
    const std::size_t page = first / kListsPerPage;
    const std::size_t end = std::min<std::size_t>(square.end, (page + 1) * kListsPerPage);
    WarmCache(pages_[page], lists_[first].begin, lists_[end - 1].begin + lists_[end - 1].count);
    first = end;
  }
}

}  // namespace unblink
