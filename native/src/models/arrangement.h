#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include <Eigen/Core>

#include "base/random.h"
#include "geometry/region.h"

namespace unblink {

struct PointModel;

// A parameter that only one arrangement has. Its name is that of its option and its estimate.
struct OwnParameter {
  const char* name = "";
  const char* label = "";
  double lowest = 0;  // Of a fit. These and the starts are multiples of the size for a length.
  double highest = 0;
  bool is_length = false;
};
using OwnValues = std::array<double, 2>;

// The mean of discount^N, with N the points within each radius of a place. Background is left out.
struct Neighbourhoods {
  Eigen::ArrayXd log_of_place;
  Eigen::ArrayXd point_over_place;  // Around one of the points, relative to that.
};
using NeighbourTheory = std::function<Neighbourhoods(const PointModel&, double discount)>;

// Hands over the molecules of one draw, one by one. It is called from several threads at once.
using MoleculeSink = std::function<void(const Point&)>;
using MoleculeSource = std::function<void(Random&, const MoleculeSink&)>;

// A way for molecules to lie: its parameters, its curves and its simulator. PointModel adds the
// repeats, the localization error and the background.
class Arrangement {
 public:
  struct Traits {
    // If not, there is one molecule per "cluster", and the size alone sets the height of the pairs.
    bool has_clusters = true;
    // It has a pair correlation and nothing more: no J, no A and no unclustered share.
    bool is_pairs_only = false;
    bool repels = false;
    const char* size_label = "Cluster size";
    std::vector<OwnParameter> own;
    std::vector<OwnValues> starts = {{}};  // For fits. The first is also what simulations take.
  };

  explicit Arrangement(Traits traits) : traits_(std::move(traits)) {}
  virtual ~Arrangement() = default;

  const Traits& traits() const { return traits_; }

  // K - pi r^2 of the molecules alone, each seen once with the model's error.
  virtual Eigen::ArrayXd ExcessK(const PointModel& model, const Eigen::ArrayXd& radii) const = 0;

  // Serves models whose scales are within a factor of about two of those of `typical`. Empty if
  // there are pairs only.
  virtual NeighbourTheory Neighbours(const PointModel& /*typical*/,
                                     const Eigen::ArrayXd& /*radii*/) const {
    return {};
  }

  // Draws at least the molecules within `margin` of `region`, which must outlive the source.
  virtual MoleculeSource Molecules(const PointModel& model, const Region& region,
                                   double margin) const = 0;

  // The logarithm of the factor by which the molecules are denser than they can be, or else 0.
  virtual double Overcrowding(const PointModel& /*model*/) const { return 0; }

 private:
  Traits traits_;
};

// Random centres, each with a Poisson number of molecules in the model's shape.
const Arrangement& Clusters();
// The same, with a shape that is the sum of two Gaussians.
const Arrangement& CoreAndHalo();
// Gaussian clusters, whose centres lie in Gaussian domains.
const Arrangement& Domains();
// g - 1 falls as r^(-1/4) exp(-r / size).
const Arrangement& Ising();
// g - 1 is (size / r)^exponent.
const Arrangement& PowerLaw();
// g is 1 - exp(-2 r^2 / size^2) (Lavancier, Møller and Rubak, 2015).
const Arrangement& Determinantal();

}  // namespace unblink
