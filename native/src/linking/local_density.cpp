#include "linking/local_density.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <Eigen/Core>

#include "base/wide_vectors.h"
#include "geometry/neighbor_search.h"

namespace unblink {
namespace {

// The radii of the Epanechnikov kernels, in position errors. A judgement: each is about 2.2 times
// the last, from molecules on one spot up to a large cluster.
constexpr int kKernels = 5;
constexpr std::array<double, kKernels> kKernelRadii = {0.8, 1.8, 4, 9, 20};
// A judgement: within this kernel's radius, two molecules could be taken for one.
constexpr Eigen::Index kNearKernel = 1;

// One estimate for each kernel, and then the broad density.
using Estimates = Eigen::Array<double, kKernels + 1, 1>;
using Kernels = Eigen::Array<double, kKernels, 1>;

// Judgements, for the fit of the mixture. More observations or iterations would add time, and
// little accuracy to six weights.
constexpr std::size_t kMostDensityObservations = 20'000;
constexpr int kDensityIterations = 30;
constexpr double kStartingDensityWeight = 0.2;  // Any equal weights would do.

// A judgement: the time left out on each side of a site is Recording::MiddleHalf over this. Most
// molecules then remain, and few pieces of the same one, although real dark times have long tails.
constexpr double kMiddleHalfPerExclusion = 4;

// A molecule, and the estimates that were to predict it.
struct Observation {
  Estimates estimates;
  double weight;
};

// The weights that maximise a Poisson likelihood, by expectation-maximisation. `exposure` is how
// many molecules each estimate would predict alone. One molecule's worth of prior for the broad
// density keeps every place possible.
Estimates MixtureWeights(const std::vector<Observation>& observations, Estimates exposure) {
  const Estimates prior = Eigen::Matrix<double, kKernels + 1, 1>::Unit(kKernels);
  exposure += 1;
  Estimates weights = Estimates::Constant(kStartingDensityWeight);
  for (int iteration = 0; iteration < kDensityIterations; ++iteration) {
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
                  PossiblePieces pieces, Runner& runner)
      : area_(recording.area),
        radii_(precision * Kernels(kKernelRadii.data())),
        inverse_squares_(radii_.square().inverse()),
        search_(molecules, radii_.maxCoeff() / 2, &runner),
        frames_(search_.InOrder(molecules, &Site::frame)),
        births_(frames_) {
    SortFrames(births_);
    if (pieces == PossiblePieces::kOnSameSpot) {
      spot_ = radii_[kNearKernel] * radii_[kNearKernel];
      ++near_kernel_;
    } else {
      apart_ = static_cast<Frame>(recording.MiddleHalf() / kMiddleHalfPerExclusion);
    }
    // A kernel's integral outside the spot is its whole integral times its squared height there.
    const Kernels outside = Shapes(spot_).square();
    densities_ = (outside > 0).select(inverse_squares_ * 2 / std::numbers::pi / outside, 0);
  }

  Eigen::Index near_kernel() const { return near_kernel_; }
  double NearArea() const { return std::numbers::pi / inverse_squares_[near_kernel_]; }

  Estimates At(const Site& site) const {
    Kernels sums = Kernels::Zero();
    const auto add = [&](std::span<double> squares) {
      // Each kernel is narrower than the next, so few distances are left for it.
      for (Eigen::Index kernel = kKernels - 1; kernel >= 0; --kernel) {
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
    estimates << sums * PerMolecule(site), site.broad_density;
    return estimates;
  }

  // Adds the molecules so near `site` that, had they come at its time, they might have been taken
  // for it. Returns how many of them a density of 1 would give.
  double ObserveNeighbors(const Site& site, const Estimates& estimates,
                          std::vector<Observation>& observations) const {
    const Kernels per_molecule = PerMolecule(site);
    ForEachCounted(site, radii_[near_kernel_], [&](std::span<double> squares) {
      for (const double squared : squares) {
        Estimates without = estimates;
        without.head<kKernels>() -= Shapes(squared) * per_molecule;
        observations.push_back({without.max(0.0), Shapes(squared)[near_kernel_]});
      }
    });
    return 1 / per_molecule[near_kernel_];
  }

 private:
  // Calls visit(squared distances) for batches of molecules.
  template <class Visit>
  void ForEachCounted(const Site& site, double radius, const Visit& visit) const {
    search_.ForEachBatchWithin(
        site, radius,
        [frames = frames_.data(), own = site.frame, apart = apart_, spot = spot_](std::size_t place,
                                                                                  double squared) {
          return std::min<double>(std::abs(frames[place] - own) - apart, squared - spot) > 0;
        },
        [&](std::span<std::uint32_t>, std::span<double> squares) { visit(squares); });
  }

  Kernels Shapes(double squared) const { return (1 - squared * inverse_squares_).max(0.0); }

  Kernels PerMolecule(const Site& site) const {
    const auto left_out = apart_ < 0 ? 1
                                     : std::ranges::upper_bound(births_, site.frame + apart_) -
                                           std::ranges::lower_bound(births_, site.frame - apart_);
    const double counted = std::max(static_cast<double>(std::ssize(births_) - left_out), 1.0);
    return densities_ * (area_ / counted);
  }

  double area_;
  Kernels radii_;
  Kernels inverse_squares_;
  NeighborSearch search_;
  std::vector<Frame> frames_;  // In the search's order.
  std::vector<Frame> births_;
  Kernels densities_;  // The height that gives each kernel an integral of 1.
  Eigen::Index near_kernel_ = kNearKernel;
  // Molecules are counted if they lie more frames apart than this, and beyond this squared
  // distance.
  Frame apart_ = -1;
  double spot_ = 0;
};

}  // namespace

std::vector<LocalDensity> RelativeDensity(const Recording& recording, std::span<const Site> sites,
                                          double precision, PossiblePieces pieces, Runner& runner) {
  std::vector<Site> molecules;
  std::ranges::copy_if(sites, std::back_inserter(molecules), &Site::is_molecule);
  if (molecules.empty()) return std::vector<LocalDensity>(sites.size(), {1, 1});
  const KernelEstimator estimator(recording, molecules, precision, pieces, runner);
  // In single precision, since a large table has millions of sites.
  std::vector<Eigen::Array<float, kKernels + 1, 1>> stored(sites.size());
  const auto estimates = [&](std::size_t i) -> Estimates { return stored[i].cast<double>(); };
  runner.ForEachItem(sites.size(),
                     [&](std::size_t i) { stored[i] = estimator.At(sites[i]).cast<float>(); });

  // Each near neighbour of a site is an observation, so crowded fields take fewer sites.
  double neighbors = 0;
  for (const auto& estimate : stored) neighbors += estimate[estimator.near_kernel()];
  neighbors *= estimator.NearArea() * static_cast<double>(molecules.size()) / recording.area;
  const auto stride = [](double count) {
    return 1 + static_cast<std::size_t>(count) / kMostDensityObservations;
  };

  Estimates plain;
  Estimates beside_molecule;
  const auto fit_plain = [&] {
    std::vector<Observation> observations;
    for (std::size_t i = 0; i < sites.size(); i += stride(static_cast<double>(molecules.size()))) {
      if (sites[i].is_molecule) observations.push_back({estimates(i), 1});
    }
    plain =
        MixtureWeights(observations, Estimates::Constant(static_cast<double>(observations.size())));
  };
  const auto fit_beside_molecule = [&] {
    std::vector<Observation> observations;
    Estimates exposure = Estimates::Zero();
    for (std::size_t i = 0; i < sites.size(); i += stride(neighbors)) {
      if (!sites[i].is_molecule) continue;
      exposure += estimates(i) * estimator.ObserveNeighbors(sites[i], estimates(i), observations);
    }
    beside_molecule = MixtureWeights(observations, exposure);
  };
  runner.RunTogether({fit_plain, fit_beside_molecule});

  std::vector<LocalDensity> density(sites.size());
  runner.ForEachItem(sites.size(), [&](std::size_t i) {
    density[i] = {(plain * estimates(i)).sum(), (beside_molecule * estimates(i)).sum()};
  });
  return density;
}

}  // namespace unblink
