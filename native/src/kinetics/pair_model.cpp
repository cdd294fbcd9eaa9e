#include "kinetics/pair_model.h"

#include <algorithm>

namespace unblink {
namespace {

// Judgements, for the long lags that give the closeness. They take at least a few bins, and more
// for as long as repeats are a small share of their weight. More bins give less noise, and more
// bias from an error in the repeats.
constexpr Eigen::Index kFewestTailBins = 3;
constexpr double kLargestRepeatShare = 0.1;
constexpr double kNegligibleWeight = 0.1;  // Lets the tail grow through empty bins.
// A judgement: the estimate is at least that of an even spread over this, so its logarithm exists.
constexpr double kStrongestEstimatedRepulsion = 10;

}  // namespace

PairModel::PairModel(const Recording& recording, const ClosePairs& pairs)
    : pairs_(pairs),
      count_(recording.count()),
      early_enough_(pairs.bins.size()),
      even_early_enough_(pairs.bins.size()),
      with_even_(pairs.bins.size()),
      even_with_even_(pairs.bins.size()) {
  const auto& localizations = recording.localizations;
  const auto share_before = [&](double frame) {
    const auto end = std::ranges::partition_point(
        localizations, [&](const Localization& l) { return l.frame < frame; });
    return static_cast<double>(end - localizations.begin()) / count_;
  };
  for (Eigen::Index bin = 0; bin < pairs.bins.size(); ++bin) {
    const double lag = pairs.bins.centre(bin);
    const double per_frame = pairs.bins.width(bin) / recording.frames();
    early_enough_[bin] = share_before(recording.last_frame - lag + 1);
    even_early_enough_[bin] = std::max(0.0, 1 - lag / recording.frames());
    with_even_[bin] =
        per_frame * (early_enough_[bin] + 1 - share_before(recording.first_frame + lag));
    even_with_even_[bin] = per_frame * even_early_enough_[bin];
  }
}

PairModel::Terms PairModel::Count(const SightingModel& model, double noise_fraction) const {
  const LagBins& bins = pairs_.bins;
  Eigen::ArrayXd from(bins.size() + 1);
  for (Eigen::Index bin = 0; bin <= bins.size(); ++bin)
    from[bin] = model.pairs.From(bins.first(bin));
  const Eigen::ArrayXd partners =
      (from.head(bins.size()) - from.tail(bins.size())).max(0.0) / model.mean_sightings;

  return WithRepeats(
      count_ * partners * (early_enough_ - noise_fraction * even_early_enough_).max(0.0),
      noise_fraction);
}

PairModel::Terms PairModel::WithRepeats(const Eigen::ArrayXd& repeats,
                                        double noise_fraction) const {
  Terms terms{repeats};
  terms.background =
      count_ * count_ * noise_fraction * (with_even_ - noise_fraction * even_with_even_).max(0.0);
  terms.distinct = (pairs_.all_pairs - terms.repeats - terms.background).max(0.0);
  return terms;
}

Eigen::ArrayXd PairModel::Expected(const Terms& terms, double closeness) const {
  return pairs_.repeat_weight * terms.repeats + closeness * terms.distinct +
         pairs_.uniform_weight * terms.background;
}

double PairModel::Closeness(const Terms& terms) const {
  const Eigen::ArrayXd observed = pairs_.weight.rowwise().sum();
  const Eigen::ArrayXd unexplained = observed - Expected(terms, 0);
  // At shorter lags, a small error in the repeats would swamp the pairs of distinct molecules.
  Eigen::Index bins = std::min<Eigen::Index>(kFewestTailBins, observed.size());
  while (bins < observed.size() &&
         pairs_.repeat_weight * terms.repeats.tail(bins + 1).sum() <=
             kLargestRepeatShare * observed.tail(bins + 1).sum() + kNegligibleWeight) {
    ++bins;
  }
  return std::max(unexplained.tail(bins).sum() / std::max(terms.distinct.tail(bins).sum(), 1.0),
                  pairs_.uniform_weight / kStrongestEstimatedRepulsion);
}

}  // namespace unblink
