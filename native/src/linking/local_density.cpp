#include "linking/local_density.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <Eigen/Core>

#include "base/wide_vectors.h"
#include "geometry/neighbor_search.h"

namespace unblink {
namespace {

// The kernels, then the even spread.
using Estimates = Eigen::Array<double, 6, 1>;
using Kernels = Eigen::Array<double, 5, 1>;

// More would add time and no useful accuracy to six weights.
constexpr std::size_t kMostObservations = 20'000;

// A molecule, and the estimates that were to predict it.
struct Observation {
  Estimates estimates;
  double weight;
};

// The weights that maximise a Poisson likelihood, by expectation-maximisation. `exposure` is how
// many molecules each estimate would predict alone. One molecule's worth of prior for the even
// spread keeps every place possible.
Estimates MixtureWeights(const std::vector<Observation>& observations, Estimates exposure) {
  const Estimates prior = Eigen::Matrix<double, 6, 1>::Unit(5);
  exposure += 1;
  Estimates weights = Estimates::Constant(0.2);
  for (int iteration = 0; iteration < 30; ++iteration) {
    Estimates counts = prior;
    for (const auto& [estimates, weight] : observations) {
      counts += weights * estimates * (weight / (weights * estimates).sum());
    }
    weights = counts / exposure;
  }
  return weights;
}

class KernelEstimator {
 public:
  KernelEstimator(const Recording& recording, std::span<const Site> molecules, double precision,
                  double lifetime)
      : area_(recording.area),
        radii_(precision * Kernels(0.8, 1.8, 4, 9, 20)),
        inverse_squares_(radii_.square().inverse()),
        search_(molecules, radii_.maxCoeff() / 2),
        frames_(search_.InOrder(molecules, &Site::frame)),
        births_(frames_) {
    SortFrames(births_);
    // Most molecules must remain, even if blinking lasts as long as the recording.
    apart_ = static_cast<Frame>(std::min(lifetime, recording.MiddleHalf() / 4));
  }

  Estimates At(const Site& site) const {
    Kernels sums = Kernels::Zero();
    const auto add = [&](std::span<double> squares) {
      // Each kernel is narrower than the next, so few distances are left for it.
      for (Eigen::Index kernel = Kernels::SizeAtCompileTime - 1; kernel >= 0; --kernel) {
        const double narrower = kernel > 0 ? radii_[kernel - 1] * radii_[kernel - 1] : 0;
        double total = 0;
        std::size_t left = 0;
        for (const double squared : squares) {
          total += squared;
          squares[left] = squared;
          left += squared < narrower ? 1 : 0;
        }
        sums[kernel] +=
            std::max(static_cast<double>(squares.size()) - total * inverse_squares_[kernel], 0.0);
        squares = squares.first(left);
      }
    };
    WithWideVectors([&] { ForEachCounted(site, radii_.maxCoeff(), add); });
    Estimates estimates;
    estimates << sums * PerMolecule(site), 1;
    return estimates;
  }

  // Adds the molecules so near `site` that, had they come at its time, they might have been taken
  // for it. Returns how many of them a density of 1 would give.
  double ObserveNeighbors(const Site& site, const Estimates& estimates,
                          std::vector<Observation>& observations) const {
    constexpr Eigen::Index kNear = 1;
    const Kernels per_molecule = PerMolecule(site);
    ForEachCounted(site, radii_[kNear], [&](std::span<double> squares) {
      for (const double squared : squares) {
        Estimates without = estimates;
        without.head<5>() -= Shapes(squared) * per_molecule;
        observations.push_back({without.max(0.0), Shapes(squared)[kNear]});
      }
    });
    return 1 / per_molecule[kNear];
  }

 private:
  // Calls visit(squared distances) for batches of molecules.
  template <class Visit>
  void ForEachCounted(const Site& site, double radius, const Visit& visit) const {
    search_.ForEachBatchWithin(
        site, radius,
        [frames = frames_.data(), own = site.frame, apart = apart_](std::size_t place, double) {
          return std::abs(frames[place] - own) > apart;
        },
        [&](std::span<std::uint32_t>, std::span<double> squares) { visit(squares); });
  }

  Kernels Shapes(double squared) const { return (1 - squared * inverse_squares_).max(0.0); }

  Kernels PerMolecule(const Site& site) const {
    const auto left_out = std::ranges::upper_bound(births_, site.frame + apart_) -
                          std::ranges::lower_bound(births_, site.frame - apart_);
    const double counted = std::max(static_cast<double>(std::ssize(births_) - left_out), 1.0);
    return inverse_squares_ * (2 / std::numbers::pi * area_ / counted);
  }

  double area_;
  Kernels radii_;
  Kernels inverse_squares_;
  NeighborSearch search_;
  std::vector<Frame> frames_;  // In the search's order.
  std::vector<Frame> births_;
  Frame apart_ = 0;
};

}  // namespace

std::vector<LocalDensity> RelativeDensity(const Recording& recording, std::span<const Site> sites,
                                          double precision, double lifetime, Runner& runner) {
  std::vector<Site> molecules;
  std::ranges::copy_if(sites, std::back_inserter(molecules), &Site::is_molecule);
  if (molecules.empty()) return std::vector<LocalDensity>(sites.size(), {1, 1});
  const KernelEstimator estimator(recording, molecules, precision, lifetime);
  std::vector<Estimates> estimates(sites.size());
  runner.ForEachItem(sites.size(), [&](std::size_t i) { estimates[i] = estimator.At(sites[i]); });

  // Each site counts for some neighbours, so crowded fields take fewer sites.
  double neighbors = 0;
  for (const Estimates& estimate : estimates) neighbors += estimate[1];
  neighbors *= 10 * precision * precision * static_cast<double>(molecules.size()) / recording.area;
  const auto stride = [](double count) {
    return 1 + static_cast<std::size_t>(count) / kMostObservations;
  };

  std::vector<Observation> observations;
  for (std::size_t i = 0; i < sites.size(); i += stride(static_cast<double>(molecules.size()))) {
    if (sites[i].is_molecule) observations.push_back({estimates[i], 1});
  }
  const Estimates plain =
      MixtureWeights(observations, Estimates::Constant(static_cast<double>(observations.size())));

  observations.clear();
  Estimates exposure = Estimates::Zero();
  for (std::size_t i = 0; i < sites.size(); i += stride(neighbors)) {
    if (!sites[i].is_molecule) continue;
    exposure += estimates[i] * estimator.ObserveNeighbors(sites[i], estimates[i], observations);
  }
  const Estimates beside_molecule = MixtureWeights(observations, exposure);

  std::vector<LocalDensity> density;
  density.reserve(sites.size());
  for (const Estimates& estimate : estimates) {
    density.push_back({(plain * estimate).sum(), (beside_molecule * estimate).sum()});
  }
  return density;
}

}  // namespace unblink
