#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <span>
#include <vector>

#include "geometry/neighbor_search.h"
#include "geometry/slab.h"
#include "models/point_model.h"
#include "numerics/fast_exp.h"
#include "summary/observed_region.h"

namespace unblink {

// A factor that is drawn anew for each cluster.
struct LogNormal {
  double median = 1;
  double spread = 0;  // The standard deviation of its log.

  double At(double score) const { return spread == 0 ? median : median * std::exp(spread * score); }
};

// A kind of cluster. All of it is relative to the figures of the ShotNoise.
struct ClusterKind {
  double frequency = 1;
  LogNormal size;
  LogNormal count;
  double proposal_share = 1;  // Of the births that the sampler tries.

  bool is_patch() const { return size.spread > 0; }
};

// Gaussian clusters among random points. Given the centres, the points are a Poisson process.
struct ShotNoise {
  double cluster_density = 0;
  double per_cluster = 0;
  double size = 0;
  double background = 0;               // Per nm^2.
  const DensityMap* ground = nullptr;  // As in PointModel. The two densities are its means.
  std::vector<ClusterKind> kinds = {ClusterKind()};  // Any patches come last.
  // In 3D, where points and centres lie along z. It must outlive the process. Null in 2D.
  const Slab* slab = nullptr;
  double size_z = 0;
  double precision_z = 0;

  bool has_patches() const { return kinds.back().is_patch(); }

  // Any shape becomes the Gaussian of its spread. Some background is always left, which keeps a
  // stray point from being impossible.
  static ShotNoise Of(const PointModel& model);
};

struct Centre : Point {
  std::size_t kind = 0;
  double size_score = 0;  // Standard normal numbers, which give the two factors.
  double count_score = 0;
  double size_factor = 1;
  double count_factor = 1;
  double z = 0;
};

// Samples the clusters' centres given the points, by births, deaths and moves. A move may also
// change the size and the count, or the kind.
class CentreSampler {
 public:
  // The first two must outlive this. Points with no errors of their own have `precision`.
  CentreSampler(const Pattern& pattern, const Region& region, const ShotNoise& process,
                double precision, std::uint64_t seed);

  const ShotNoise& process() const { return process_; }
  // The size must stay near that given to the constructor, which set the centres' domain.
  void SetProcess(const ShotNoise& process);

  // One step of stochastic EM for the background, and for the frequency of each kind.
  void RefitRates();

  // About one move, birth and death for each centre, as if there were at least so many for each
  // point.
  void Sweep(Runner& runner, double fewest_centres_per_point = 0);

  const std::vector<Centre>& centres() const { return centres_; }
  std::size_t points() const { return points_.size(); }
  // The sum of the centres' kernels, each times its count factor.
  double KernelsAt(std::size_t i) const { return kernels_[places_[i]]; }
  double BackgroundAt(std::size_t i) const { return process_.background * grounds_[places_[i]]; }
  double IntensityAt(std::size_t i) const {
    return BackgroundAt(i) + process_.per_cluster * KernelsAt(i);
  }
  // The region, and the margin from which centres reach into it. Each part counts by its relative
  // density.
  double domain_area() const { return domain_area_; }
  // The expected share of a cluster that is seen, summed over the centres.
  double SeenClusters(double size) const;

  double CountWithin(const Point& place, double radius) const {
    double count = 0;
    search_.ForEachWithin(place, radius, [&](auto...) { ++count; });
    return count;
  }

  // Calls visit(point, kernel, variance, squared distance) for the points in reach of a centre.
  template <class Visit>
  void ForEachInReach(const Centre& centre, const Visit& visit) const {
    ForEachPlaceInReach(centre, [&](std::uint32_t place, auto... values) {
      visit(search_.indices()[place], values...);
    });
  }

 private:
  // In standard deviations. A kernel has exp(-kReach^2 / 2), or 4e-5, of its mass beyond.
  static constexpr double kReach = 4.5;
  static double Kernel(double squared, double variance) {
    const double factor = 0.5 / variance;
    return ExpOfMinus(squared * factor) * factor * std::numbers::inv_pi;
  }

  // As ForEachInReach, with each point's place in the search's order.
  template <class Visit>
  void ForEachPlaceInReach(const Centre& centre, const Visit& visit) const {
    const double own = std::pow(process_.size * centre.size_factor, 2);
    const double* const errors = squared_errors_.data();
    const auto is_in_reach = [=](std::size_t place, double squared) {
      return squared < kReach * kReach * (own + errors[place]);
    };
    const auto weigh = [&](std::span<std::uint32_t> places, std::span<double> squares) {
      std::array<double, NeighborSearch::kLargestBatch> kernels;
      for (std::size_t i = 0; i < places.size(); ++i) kernels[i] = own + errors[places[i]];
      for (std::size_t i = 0; i < places.size(); ++i) kernels[i] = Kernel(squares[i], kernels[i]);
      for (std::size_t i = 0; i < places.size(); ++i) {
        const double along_z = process_.slab == nullptr ? 1 : AxialKernel(centre, places[i]);
        if (along_z > 0) {
          visit(places[i], centre.count_factor * kernels[i] * along_z, own + errors[places[i]],
                squares[i]);
        }
      }
    };
    search_.ForEachBatchWithin(centre, kReach * std::sqrt(own + largest_squared_error_),
                               is_in_reach, weigh);
  }

  double AxialVariance(const Centre& centre, std::size_t place) const {
    return std::pow(process_.size_z * centre.size_factor, 2) + squared_depth_errors_[place];
  }
  double AxialKernel(const Centre& centre, std::size_t place) const;
  // The probability density of a point's z, or 1 in 2D.
  double DensityOfDepth(double z) const {
    return process_.slab == nullptr ? 1 : process_.slab->DensityAt(z);
  }

  // Times the centre's count factor.
  double ShareSeen(const Centre& centre, double size) const;
  // Draws a kind, and a size and a count for it.
  Centre AnyCentre();
  Centre WithFactors(Centre centre) const;
  // The density of such centres at its place, over the share of the proposals that their kind gets.
  double PriorOverProposal(const Centre& centre) const;
  struct Change {
    double log_likelihood = 0;
    double proposal = 0;  // The density with which a birth proposes this centre.
  };
  // Puts in a centre, or with a `sign` of -1 takes it out, and notes what to undo.
  Change Apply(const Centre& centre, double sign);
  bool Accept(double log_ratio);
  void TryBirth();
  void TryDeath();
  void TryMove();

  const std::vector<Point>& points_;
  const Region& region_;
  ShotNoise process_;
  double precision_;
  double margin_;
  RegionCover cover_;
  NeighborSearch search_;
  std::vector<std::uint32_t> places_;  // Of each point, in the search's order.
  // The next five are in that order, which keeps a cluster's points together in memory.
  std::vector<double> depths_;
  std::vector<double> squared_errors_;
  std::vector<double> squared_depth_errors_;
  std::vector<double> grounds_;  // The relative density at each point, times that of its depth.
  std::vector<double> kernels_;
  double largest_squared_error_ = 0;
  Random random_;
  double domain_area_ = 0;
  std::vector<Centre> centres_;
  // Places and their earlier kernels. It has room for two centres that each reach all points.
  std::vector<std::pair<std::uint32_t, double>> undo_;
  std::size_t to_undo_ = 0;
};

}  // namespace unblink
