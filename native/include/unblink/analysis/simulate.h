#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "unblink/analysis/blinking_options.h"
#include "unblink/analysis/model_form.h"
#include "unblink/analysis/result.h"

namespace unblink {

enum class ProteinLayout : std::uint8_t {
  kRandom,
  kClusters,
  kFibers,
  kIterated,
  kDoubleThomas,
  kThomasExponential,
  kThomas,
  kMatern,
  kCauchy,
  kVarianceGamma,
  kGaussianSum,
  kNested,
  kIsing,
  kPowerLaw,
  kDeterminantal
};
// How the first generation of the iterated layout lies, and its newcomers.
enum class FirstScatter : std::uint8_t { kPoisson, kDeterminantal, kPermanental };

// Lengths are in nm and rates per second. The defaults are the short-lived fluorophore of Jensen,
// Williamson and Hahn (2022). docs/options.md explains each.
struct SimulateOptions : ModelForm {
  ProteinLayout layout = ProteinLayout::kClusters;
  int molecules = 500;
  std::optional<Rectangle> window;
  std::optional<std::string> roi;
  std::optional<double> roi_pixel_size;
  double clustered_fraction = 0.8;
  double molecules_per_cluster = 20;
  double cluster_size = 50;
  int fibers = 8;
  std::optional<double> pixel_size;
  std::optional<double> appearances;  // Poisson repeats with no frames, in place of blinking.
  double frame_rate = 25;
  std::optional<int> last_frame;
  Activation activation = Activation::kAuto;
  double activation_rate = 0.004;
  double bleach_rate = 3;
  std::vector<double> dark_rates = {6};
  std::vector<double> return_rates = {1};
  double miss_probability = 0;
  double precision = 17;
  double precision_scale = 1;
  double noise_fraction = 0;
  int seed = 0;
  // For the iterated layout. A list has a value for each generation, or its last holds on.
  std::optional<int> generations;  // Empty for the limit.
  std::vector<double> offspring = {0.8};
  std::vector<double> offspring_spread = {50};
  double offspring_variation = 0;
  std::vector<double> survival = {1};
  std::vector<double> retention = {0};
  std::vector<double> newcomers = {0.2};
  FirstScatter scattering = FirstScatter::kPoisson;
  double scattering_range = 100;
};

// Gives "table", as ThunderSTORM would export it; "truth", with each row's molecule; and
// "proteins". The estimates are the true values.
Result Simulate(const SimulateOptions& options = {}, const ProgressCallback& progress = {});

// The same, with a protein at each x and y of `positions`.
Result Simulate(const Table& positions, const SimulateOptions& options = {},
                const ProgressCallback& progress = {});

}  // namespace unblink
