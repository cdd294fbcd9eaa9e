#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <Eigen/Core>

#include "base/random.h"
#include "geometry/region.h"
#include "models/cluster_shape.h"
#include "unblink/analysis/meanings.h"
#include "unblink/analysis/model_form.h"
#include "unblink/analysis/options.h"

namespace unblink {

struct PointModel;

// What any option that is a length allows, in nm.
inline constexpr OptionRange kLengths{0.01, 1e6};

// An option that only one model takes.
struct FormOption {
  std::optional<double> ModelForm::* member = nullptr;
  std::string_view key;
  std::string_view label;
  OptionRange range;
  std::string_view help;
  bool is_length = false;  // In nm.
};

// A fitted parameter that only one model has. Its estimate is named as its option is.
struct OwnParameter {
  FormOption option;
  std::string_view label;  // Of the estimate.
  OptionRange fitted;      // For a length, these and the starts are multiples of the model's size.
  Scale scale = Scale::kPositive;
  bool is_count = false;  // Of molecules. Its range and starts are multiples of those per cluster.
};
// One for each of a model's own parameters.
using OwnValues = std::vector<double>;

// The mean of discount^N, with N the points within each radius of a place. Background is left out.
struct Neighbourhoods {
  Eigen::ArrayXd log_of_place;
  Eigen::ArrayXd point_over_place;  // Around one of the points, relative to that.
};
// Each radius has a discount of its own.
using NeighbourTheory =
    std::function<Neighbourhoods(const PointModel&, const Eigen::ArrayXd& discounts)>;

// Hands over the molecules of one draw, one by one. It is called from several threads at once.
using MoleculeSink = std::function<void(const Point&)>;
using MoleculeSource = std::function<void(Random&, const MoleculeSink&)>;

struct ModelTraits {
  // If not, there is one molecule per "cluster", and the size alone sets the height of the pairs.
  bool has_clusters = true;
  // It has a pair correlation and nothing more: no J, no A and no unclustered share.
  bool is_pairs_only = false;
  bool repels = false;
  bool has_likelihood = false;
  bool has_count_law = false;  // Its molecules per cluster need not be Poisson.
};

// Of the circle that holds kShareInDiameter of a cluster.
struct Diameter {
  std::string_view name = "cluster_diameter";  // Of its estimate.
  std::string_view label = "Cluster diameter, holding 95% of a cluster";
  double (*of)(const PointModel& model) = nullptr;
};

// Gives an estimate, by its name, as it stands in a verdict: with its unit and its interval.
using Figure = std::function<std::string(std::string_view estimate)>;

struct ModelWording {
  std::string_view molecules;  // Completes "A model with ..." in the methods paragraph.
  std::string_view size;       // Completes "The size is ...".
  std::string_view size_label = "Cluster size, as a standard deviation";
  // The verdict's sentences on what only this model has, in a fit to molecules or to localizations
  // with no frames. Null if the diameter and the count say all.
  std::string (*describe)(const Figure& figure, bool of_molecules) = nullptr;
  std::string_view share_label = "Share of molecules in clusters";
};

// A way for molecules to lie: all that fits, simulations, options and verdicts need of it.
// PointModel adds the repeats, the localization error and the background.
struct ClusterModel {
  std::string_view name;
  std::string_view synonym_of;  // Another model's name, if this is the same model.
  ModelTraits traits;
  ClusterShape::Kind shape = ClusterShape::Kind::kGaussian;
  std::optional<FormOption> smoothness;  // If the user may set that of the shape.
  std::vector<OwnParameter> own;
  std::vector<OwnValues> starts = {OwnValues()};  // For fits. Simulations take the first.
  ModelWording wording;
  std::vector<Diameter> diameters;  // None unless its clusters are separate things.

  // K - pi r^2 of the molecules alone, each seen once with the model's error.
  Eigen::ArrayXd (*excess_k)(const PointModel& model, const Eigen::ArrayXd& radii) = nullptr;
  // Serves models whose scales are within a factor of about two of those of `typical`. Null if
  // there are pairs only.
  NeighbourTheory (*neighbours)(const PointModel& typical, const Eigen::ArrayXd& radii) = nullptr;
  // Draws at least the molecules within `margin` of `region`, which must outlive the source.
  MoleculeSource (*molecules)(const PointModel& model, const Region& region,
                              double margin) = nullptr;
  // The logarithm of the factor by which the molecules are denser than they can be, or else 0.
  double (*overcrowding)(const PointModel& model) = [](const PointModel&) { return 0.0; };
  // Of the clustered molecules, those in the clusters whose count and density PointModel holds.
  double (*main_share)(const PointModel& model) = [](const PointModel&) { return 1.0; };
  // Throws OptionError if parameters that the user gave do not go together.
  void (*check)(const PointModel& model) = [](const PointModel&) {};
};

// Gaussian clusters, on which other models and every simpler null model build.
const ClusterModel& Thomas();

}  // namespace unblink
