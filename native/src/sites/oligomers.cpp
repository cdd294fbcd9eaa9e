#include "sites/oligomers.h"

#include <algorithm>
#include <cmath>

#include <boost/random/poisson_distribution.hpp>

#include "base/random.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;

// The numbers in this file are judgements.

// Groups are fitted up to this many times the mean size, within limits. More sizes fit more noise.
constexpr double kLargestOverMean = 2.5;
constexpr Index kFewestSizes = 3;
constexpr Index kMostSizes = 16;
// In molecules. A geometric tail of this weight makes every count possible for one molecule.
constexpr double kSmoothing = 2;
constexpr int kShareIterations = 500;
constexpr std::size_t kResamples = 200;
// Linking mistakes a few sites for one another, and lone molecules for background. This is the
// standard error that it adds to a share, and to the log of the molecules per site.
constexpr double kLinkingError = 0.03;
// Where most molecules have one burst, such mistakes add this much more to a share.
constexpr double kErrorOfBriefMolecules = 0.06;
// A missed share of the molecules beyond this is more than the rest of an interval.
constexpr double kMostMissed = 0.25;

double MeanCount(const ArrayXd& sites) {
  return MeanBursts({sites.data(), static_cast<std::size_t>(sites.size())});
}

// A column for 1, 2, ... molecules on a site, with the chance of 1, 2, ... bursts.
MatrixXd Convolutions(const ArrayXd& control, Index sizes) {
  const Index length = control.size();
  const double stop = 1 / (MeanCount(control) + 1);
  const ArrayXd tail =
      stop * Eigen::pow(1 - stop, ArrayXd::LinSpaced(length, 0, static_cast<double>(length - 1)));
  MatrixXd chances = MatrixXd::Zero(length, sizes);
  chances.col(0) = (control + kSmoothing * tail) / (control.sum() + kSmoothing);
  for (Index size = 1; size < sizes; ++size) {
    for (Index bursts = 1; bursts < length; ++bursts) {
      chances.col(size).tail(length - bursts) +=
          chances(bursts - 1, 0) * chances.col(size - 1).head(length - bursts);
    }
  }
  return chances;
}

// A column for groups of 1, 2, ... proteins, with the binomial chance that 1, 2, ... are seen.
MatrixXd SeenOfGroups(Index sizes, double efficiency) {
  MatrixXd chances = MatrixXd::Zero(sizes + 1, sizes + 1);
  chances(0, 0) = 1;
  for (Index size = 1; size <= sizes; ++size) {
    chances.col(size) = (1 - efficiency) * chances.col(size - 1);
    chances.col(size).tail(sizes) += efficiency * chances.col(size - 1).head(sizes);
  }
  return chances.bottomRightCorner(sizes, sizes);
}

struct Groups {
  Eigen::Array4d figures;  // In the order of the intervals of Oligomers.
  ArrayXd fitted;
};

Groups FitGroups(const ArrayXd& sample, const ArrayXd& control, const MatrixXd& seen) {
  const Index sizes = seen.cols();
  const ArrayXd any_seen = seen.colwise().sum();
  const MatrixXd seen_if_any = seen * any_seen.inverse().matrix().asDiagonal();
  const MatrixXd chances = Convolutions(control, sizes) * seen_if_any;
  ArrayXd shares = ArrayXd::Constant(sizes, 1 / static_cast<double>(sizes));  // Of the sites.
  ArrayXd fitted;
  for (int iteration = 0; iteration < kShareIterations; ++iteration) {
    fitted = chances * shares.matrix();
    shares *= (chances.transpose() * (sample / (fitted + 1e-100)).matrix()).array() / sample.sum();
  }
  const ArrayXd members = ArrayXd::LinSpaced(sizes, 1, static_cast<double>(sizes));
  ArrayXd proteins = shares / any_seen * members;
  proteins /= proteins.sum();
  return {{proteins[0], proteins[1], proteins.tail(sizes - 2).sum(),
           members.matrix().dot(seen_if_any * shares.matrix())},
          fitted};
}

ArrayXd Resampled(const ArrayXd& sites, Random& random) {
  ArrayXd drawn = sites;
  for (double& count : drawn)
    count = count > 0 ? boost::random::poisson_distribution<int, double>(count)(random) : 0;
  return drawn.sum() > 0 ? drawn : sites;
}

}  // namespace

std::vector<double> CountBursts(const Draws& draws) {
  std::vector<double> sites;
  for (const std::vector<DrawnMolecule>& draw : draws) {
    for (const DrawnMolecule& site : draw) {
      sites.resize(std::max<std::size_t>(sites.size(), site.bursts));
      sites[site.bursts - 1] += 1 / static_cast<double>(draws.size());
    }
  }
  return sites;
}

double MeanBursts(std::span<const double> sites) {
  double all = 0;
  double bursts = 0;
  for (double each = 1; const double count : sites) {
    all += count;
    bursts += count * each++;
  }
  return bursts / all;
}

Oligomers FitOligomers(const std::vector<double>& sample, const std::vector<double>& control,
                       const OligomerSettings& settings, Runner& runner) {
  const double efficiency = settings.efficiency;
  const auto padded = [&](const std::vector<double>& sites) {
    ArrayXd all = ArrayXd::Zero(std::max(std::ssize(sample), std::ssize(control)));
    std::ranges::copy(sites, all.begin());
    return all;
  };
  const ArrayXd own = padded(sample);
  const ArrayXd single = padded(control);
  const double mean_size = MeanCount(own) / MeanCount(single) / efficiency;
  const MatrixXd seen =
      SeenOfGroups(std::clamp(static_cast<Index>(std::ceil(kLargestOverMean * mean_size)),
                              kFewestSizes, kMostSizes),
                   efficiency);
  const Groups best = FitGroups(own, single, seen);

  Eigen::Array4Xd refits(4, kResamples);
  runner.ForEach(kResamples, [&](std::size_t i) {
    Random random = RandomStream(settings.seed, Stream::kSiteBootstrap, {i});
    const ArrayXd other_sample = Resampled(own, random);
    refits.col(static_cast<Index>(i)) =
        FitGroups(other_sample, Resampled(single, random), seen).figures;
  });
  const Eigen::Array4d errors = (refits.colwise() - best.figures).square().rowwise().mean().sqrt();
  const double linking_error =
      std::hypot(kLinkingError / efficiency, settings.are_brief ? kErrorOfBriefMolecules : 0);
  const auto share = [&](Index i) {
    return ShareInterval(best.figures[i], std::hypot(errors[i], linking_error));
  };
  Oligomers found{
      share(0), share(1), share(2),
      LogInterval(best.figures[3], std::hypot(errors[3] / best.figures[3], kLinkingError)),
      best.fitted};
  // Each missed partner makes one monomer a member of a dimer, and each two save a site.
  const double missed = std::min(settings.missed_partners / efficiency, found.monomers.value);
  found.monomers.low = std::max(found.monomers.low - missed, 0.0);
  found.dimers.high = std::min(found.dimers.high + missed, 1.0);
  Interval& per_site = found.seen_per_site;
  per_site.low = std::min(std::max(per_site.low, 1.0), per_site.value);
  found.joinable = 1 / (1 - missed * efficiency / 2);
  per_site.high *= found.joinable;
  found.are_unresolved = missed > kMostMissed;
  return found;
}

}  // namespace unblink
