#include "linking/count_errors.h"

#include <algorithm>
#include <cmath>

namespace unblink {
namespace {

// The numbers in this file are judgements. docs/accuracy.md gives the coverage of the intervals.

// The number of molecules that are seen once follows from those that are seen for longer, if they
// are alike. These are the errors of its log. Real PS-CFP2 has about a third more such molecules,
// and picked traces of Alexa 647 have none.
constexpr double kLogLoneErrorOfProtein = 0.25;
constexpr double kLogLoneErrorOfDye = 0.8;
// Where all on one spot is linked, a few close neighbours are joined and a few straying bursts are
// parted, beyond what the model knows. These are the errors that this adds to the log of the count.
constexpr double kLogSpotErrorOfDye = 0.04;
constexpr double kLogSpotErrorOfStrand = 0.015;
// The share of a dark time is fitted to about so many neighbouring lag bins.
constexpr Eigen::Index kBinsPerDarkTime = 5;
// The limit on the share of the information that is missing lets an error grow about threefold.
constexpr double kMostMissing = 0.7;
// Allows for a change of one that a few dozen partitions happened not to show.
constexpr double kUnseenVariance = 1;

double LogSpotError(LabelKind label) {
  if (label == LabelKind::kDstorm) return kLogSpotErrorOfDye;
  return label == LabelKind::kPaint ? kLogSpotErrorOfStrand : 0;
}

double VarianceOf(const std::vector<Tally>& samples, const Tally& mean, double Tally::* count) {
  double sum = 0;
  for (const Tally& sample : samples) sum += std::pow(sample.*count - mean.*count, 2);
  return sum / static_cast<double>(samples.size() - 1);
}

// If the odds of some links rise by a factor f, their number rises by log(f) times its variance.
// A refit to that number raises their odds again (Louis, 1982).
double VarianceFromLinks(const GapCounts& gaps) {
  const Eigen::ArrayXd links = gaps.ended.rowwise().sum();
  const Eigen::ArrayXd doubtful = gaps.VarianceOfLinks();
  double from_shares = 0;
  double shift = 0;
  // The first bin holds consecutive frames, which are sure.
  for (Eigen::Index first = 1; first < links.size(); first += kBinsPerDarkTime) {
    const Eigen::Index bins = std::min(kBinsPerDarkTime, links.size() - first);
    const double variance = doubtful.segment(first, bins).sum();
    const double complete = links.segment(first, bins).sum() + 1;
    const double observed = complete * (1 - std::min(variance / complete, kMostMissing));
    from_shares += variance * variance / observed;
    shift += variance * complete / observed;
  }
  return from_shares + std::pow(kLogDensityError * shift, 2);
}

// Chains that could be background are a Poisson mixture of background and molecules. This is the
// variance that the uncertain ratio of their two intensities gives to the number of either.
double VarianceFromBackground(const Tally& mean, const Known& known) {
  const double lone_error =
      known.label == LabelKind::kDstorm ? kLogLoneErrorOfDye : kLogLoneErrorOfProtein;
  const double variance = mean.background_doubt[1];
  const double of_background = mean.background_doubt[0] + 1;
  const double lone = variance + mean.background_doubt[2] + 1;
  const double others = std::max(mean.molecules - lone, 1.0);
  const double log_variance = lone_error * lone_error + 1 / lone + 1 / others;
  if (known.noise_fraction) return variance * variance * log_variance;
  // The refit of the background takes up what the molecules lose.
  return std::pow(variance * (1 + variance / of_background), 2) * log_variance +
         variance * variance / of_background;
}

}  // namespace

CountErrors ErrorsOfCounts(const std::vector<Tally>& samples, const Tally& mean,
                           const Known& known) {
  const double from_background = VarianceFromBackground(mean, known);
  const double chains = mean.background_doubt[0] + mean.background_doubt[1];
  const double rows_per_chain = (mean.background + 1) / (chains + 1);
  return {std::sqrt(kUnseenVariance + VarianceOf(samples, mean, &Tally::molecules) +
                    VarianceFromLinks(mean.gaps) + from_background +
                    std::pow(LogSpotError(known.label) * mean.molecules, 2)),
          std::sqrt(kUnseenVariance + VarianceOf(samples, mean, &Tally::background) +
                    rows_per_chain * rows_per_chain * from_background)};
}

}  // namespace unblink
