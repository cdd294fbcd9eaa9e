#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "unblink/analysis/blinking_options.h"
#include "unblink/analysis/model_form.h"
#include "unblink/analysis/result.h"

namespace unblink {

// How the first generation of the iterated layout lies, and its newcomers.
enum class FirstScatter : std::uint8_t { kPoisson, kDeterminantal, kPermanental };

// The defaults are the short-lived fluorophore of Jensen, Williamson and Hahn (2022).
struct SimulateOptions : ModelForm {
  ProteinLayout layout = ProteinLayout::kClusters;
  int molecules = 500;  // How many proteins to place. For a model, that is the mean.
  // Where the proteins and the background lie, as in CommonOptions. By default 4000 nm square.
  std::optional<Rectangle> window;
  std::optional<std::string> roi;
  std::optional<double> roi_pixel_size;  // In nm.
  double clustered_fraction = 0.8;       // In clusters or on fibers. The rest lie at random.
  double molecules_per_cluster = 20;     // The mean.
  double cluster_size = 50;  // In nm: the standard deviation along one axis, or the model's size.
  int fibers = 8;            // How many straight lines there are.
  std::optional<double> pixel_size;   // In nm, for positions or a ROI in pixels.
  std::optional<double> appearances;  // Mean of Poisson repeats with no frames, for blinking.
  double frame_rate = 25;             // Per second.
  std::optional<int> last_frame;      // If empty, the recording lasts until all have bleached.
  Activation activation = Activation::kAuto;
  double activation_rate = 0.004;          // Per second, at which a molecule first lights up.
  double bleach_rate = 3;                  // Per second, while it is lit.
  std::vector<double> dark_rates = {6};    // Per second, into each of one to three dark states.
  std::vector<double> return_rates = {1};  // Per second, out of each.
  double miss_probability = 0;             // That a lit molecule is not localized in a frame.
  double precision = 17;                   // The mean uncertainty that the table states, in nm.
  double precision_scale = 1;              // The true localization error over the stated one.
  double noise_fraction = 0;               // The share of the localizations that is background.
  int seed = 0;                            // The same seed gives the same table.
  // For the iterated layout. A list has a value for each generation, or its last holds on.
  std::optional<int> generations;               // After the first. Empty for the limit.
  std::vector<double> offspring = {0.8};        // The mean number of each point.
  std::vector<double> offspring_spread = {50};  // Their standard deviation around it, in nm.
  double offspring_variation = 0;       // The coefficient of variation of that mean between points.
  std::vector<double> survival = {1};   // The chance that an offspring is kept.
  std::vector<double> retention = {0};  // The chance that a parent stays on.
  std::vector<double> newcomers = {0.2};  // Points added anew, over those of the first generation.
  FirstScatter scattering = FirstScatter::kPoisson;
  double scattering_range = 100;  // Of that repulsion or attraction, in nm.
  // With dSTORM or DNA-PAINT, the rates, frame_rate, last_frame, precision and the next three take
  // that label's usual values wherever they are left at their defaults.
  Label label = Label::kAuto;
  // The coefficient of variation of the bleach rate between molecules.
  std::optional<double> bleach_variation;
  std::optional<double> shared_error;  // In nm along one axis, shared within each blink.
  std::optional<double> sticking;      // Blinks at random places, for each protein.
  // The laser drives activation, and the return from the slowest dark state.
  double laser_ramp = 1;            // Its power at the last frame, over that at the first.
  std::optional<int> laser_period;  // In frames, if it is on only in the first of each period.
  // For a layout that is a model: the standard deviation of the molecules per cluster, over their
  // mean. If empty, the counts are Poisson.
  std::optional<double> count_variation;
  int dimensions = 2;  // With 3, the table has z. The next three are for that.
  // The lowest and the highest z of the proteins, in nm. By default -400 to 400.
  std::optional<std::vector<double>> z_range;
  std::optional<double> cluster_size_z;  // As cluster_size, along z. If empty, clusters are round.
  double axial_error_ratio = 2.5;        // The localization error in z, over that in x.
};

// Gives "table", as ThunderSTORM would export it; "truth", with each row's molecule; and
// "proteins". The estimates are the true values.
Result Simulate(const SimulateOptions& options = {}, const ProgressCallback& progress = {});

// The same, with a protein at each x and y of `positions`.
Result Simulate(const Table& positions, const SimulateOptions& options = {},
                const ProgressCallback& progress = {});

}  // namespace unblink
