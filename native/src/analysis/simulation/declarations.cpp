#include "analysis/simulation/declarations.h"

#include <vector>

#include "analysis/common/shared_options.h"

namespace unblink {
namespace {

using namespace shared_options;

std::vector<Named<ProteinLayout>> LayoutChoices() {
  using enum ProteinLayout;
  std::vector<Named<ProteinLayout>> choices = {
      {"random", kRandom}, {"clusters", kClusters}, {"fibers", kFibers}, {"iterated", kIterated}};
  for (const ListedModel& listed : ModelList())
    choices.push_back({listed.model.name, listed.layout});
  return choices;
}

void AddGenerations(SimulateOptions& options, BoundOptions& bound) {
  bound.Add(options.generations, {"generations",
                                  "Generations",
                                  "",
                                  {0, 100},
                                  "For iterated: how many generations follow the first; by "
                                  "default so many that the pattern no longer changes."});
  bound.Add(options.offspring,
            {"offspring",
             "Offspring",
             "",
             {0, 1e3},
             "For iterated: each point's mean number of offspring, by generation."});
  bound.Add(options.offspring_spread,
            {"offspring_spread", "Offspring spread", "nm", kLengths,
             "For iterated: their standard deviation around the parent, by generation."});
  bound.Add(options.offspring_variation,
            {"offspring_variation",
             "Offspring variation",
             "",
             {0, 5},
             "For iterated: how much that mean varies between parents, relative to itself."});
  bound.Add(options.survival,
            {"survival",
             "Survival",
             "",
             {0, 1},
             "For iterated: the chance that an offspring is kept, by generation."});
  bound.Add(options.retention, {"retention",
                                "Retention",
                                "",
                                {0, 1},
                                "For iterated: the chance that a parent stays on, by generation."});
  bound.Add(
      options.newcomers,
      {"newcomers",
       "Newcomers",
       "",
       {0, 1e6},
       "For iterated: points added anew, as a multiple of the first generation, by generation."});
  bound.Add(options.scattering,
            {.key = "scattering",
             .label = "Scattering",
             .help = "For iterated: whether the first generation and the "
                     "newcomers lie at random, keep apart or attract."},
            {{"poisson", FirstScatter::kPoisson},
             {"determinantal", FirstScatter::kDeterminantal},
             {"permanental", FirstScatter::kPermanental}});
  bound.Add(options.scattering_range, {"scattering_range", "Scattering range", "nm", kLengths,
                                       "For iterated: the range of that repulsion or attraction."});
}

void AddDepth(SimulateOptions& options, BoundOptions& bound) {
  bound.Add(options.dimensions, {"dimensions",
                                 "Dimensions",
                                 "",
                                 {2, 3},
                                 "With 3, the proteins and the table have z.",
                                 kBasic});
  bound.Add(options.z_range,
            {"z_range", "Range of z", "nm", kPlaces,
             "In 3D: the lowest and the highest z of the proteins; by default -400 "
             "to 400 nm."});
  bound.Add(options.cluster_size_z,
            {"cluster_size_z", "Cluster size along z", "nm", kLengths,
             "In 3D: the cluster size along z. If unset, clusters are round."});
  bound.Add(options.axial_error_ratio,
            {"axial_error_ratio",
             "Error in z over that in x",
             "",
             {0.01, 100},
             "In 3D: how many times larger the localization error is in z than in x."});
}

void AddProteins(SimulateOptions& options, BoundOptions& bound) {
  constexpr OptionRange kCounts{1, 1e7};
  bound.Add(options.layout,
            {.key = "layout",
             .label = "Layout",
             .help = "How the proteins are placed, unless positions are given.",
             .advanced = kBasic},
            LayoutChoices());
  bound.Add(options.molecules, {"molecules", "Molecules", "", kCounts,
                                "How many proteins to place, unless positions are given.", kBasic});
  bound.Add(options.window,
            Window("The field that holds the proteins and the background; by default 4000 nm "
                   "square, or the box around the positions given."));
  bound.Add(options.roi, Roi("A region that holds the proteins and the background."));
  bound.Add(options.roi_pixel_size, RoiPixelSize());
  bound.Add(options.clustered_fraction,
            ClusteredFraction(
                0, "The share of the proteins in clusters or on fibers; the rest lie at random."));
  bound.Add(options.molecules_per_cluster,
            MoleculesPerCluster("The mean number of proteins in a cluster."));
  bound.Add(options.cluster_size,
            ClusterSize("The standard deviation of proteins around their cluster's centre along "
                        "each axis, or the size of the model that is the layout."));
  bound.Add(options.count_variation,
            CountVariation("For a layout that is a model: the standard deviation of that number "
                           "over its mean. If unset, the numbers are Poisson."));
  AddForm(options, bound);
  bound.Add(options.fibers, {"fibers", "Fibers", "", kCounts, "The number of straight fibers."});
  AddGenerations(options, bound);
  bound.Add(options.pixel_size, PixelSize());
}

// What real labels do beyond the chain of states.
void AddRealEffects(SimulateOptions& options, BoundOptions& bound) {
  bound.Add(
      options.bleach_variation,
      {"bleach_variation",
       "Bleach variation",
       "",
       {0, 0.9},
       "How much the bleach rate varies between molecules: its standard deviation over its mean."});
  bound.Add(options.shared_error,
            {"shared_error",
             "Shared error",
             "nm",
             {0, kLargestLength},
             "A position error along each axis that all localizations of a blink share."});
  bound.Add(options.sticking, {"sticking",
                               "Sticking",
                               "",
                               {0, 1000},
                               "The number of blinks at random places, for each protein."});
  bound.Add(
      options.laser_ramp,
      {"laser_ramp",
       "Laser ramp",
       "",
       {0.001, 1000},
       "The activation laser's power at the last frame, over that at the first. It also drives "
       "the return from the slowest dark state."});
  bound.Add(options.laser_period, {"laser_period",
                                   "Laser period",
                                   "",
                                   {2, kLargestFrame},
                                   "For a pulsed laser: the frames from one pulse to the next."});
}

}  // namespace

BoundOptions Bind(SimulateOptions& options) {
  BoundOptions bound;
  AddProteins(options, bound);
  AddDepth(options, bound);
  bound.Add(
      options.appearances,
      MeanAppearances("In place of blinking, show each protein a Poisson number of times with "
                      "this mean, and write no frames; all proteins are then in clusters."));
  AddLabel(options.label,
           "What blinks. For dstorm and paint, the options of the imaging that are left at their "
           "defaults take that label's usual values.",
           bound);
  bound.Add(options.frame_rate, FrameRate("The camera's frames per second."));
  bound.Add(options.last_frame,
            LastFrame("Stop after this frame, and not only when all molecules have bleached."));
  AddActivation(options.activation,
                "When molecules first light up: at the activation rate (auto or "
                "exponential), or evenly up to the last frame (steady).",
                bound);
  bound.Add(options.activation_rate, {"activation_rate", "Activation rate", "1/s", kRates,
                                      "The rate at which a molecule first lights up."});
  bound.Add(options.bleach_rate, {"bleach_rate", "Bleach rate", "1/s", kRates,
                                  "The rate at which a lit molecule bleaches for good."});
  bound.Add(options.dark_rates,
            {"dark_rates", "Dark rates", "1/s", kRates,
             "The rate at which a lit molecule enters each of one to three dark states."});
  bound.Add(options.return_rates, {"return_rates", "Return rates", "1/s", kRates,
                                   "The rate at which it returns from each dark state."});
  bound.Add(options.miss_probability, MissProbability());
  bound.Add(options.precision, StatedPrecision("The mean uncertainty that the table states."));
  bound.Add(options.precision_scale, PrecisionScale());
  OptionSpec noise = NoiseFraction("The share of localizations that is background.");
  noise.advanced = kBasic;
  bound.Add(options.noise_fraction, noise);
  AddRealEffects(options, bound);
  bound.Add(options.seed, Seed());
  return bound;
}

}  // namespace unblink
