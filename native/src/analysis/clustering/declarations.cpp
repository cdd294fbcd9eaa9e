#include "analysis/clustering/declarations.h"

#include <string>
#include <vector>

#include "analysis/common/shared_options.h"
#include "analysis/summary/depth_presenter.h"
#include "analysis/summary/functions.h"

namespace unblink {
namespace {

using namespace shared_options;

OptionSpec Simulations(double least, const char* help) {
  return {"simulations", "Simulations", "", {least, 1e5}, help};
}
OptionSpec FoundDensityScale() {
  return DensityScale(
      "Allow for a density that varies over this distance or more. If unset it is found from the "
      "table, and 0 takes the density to be even.");
}

std::vector<Named<ClusterModelKind>> ModelChoices() {
  std::vector<Named<ClusterModelKind>> choices;
  for (const ListedModel& listed : ModelList()) choices.push_back({listed.model.name, listed.kind});
  return choices;
}

std::vector<std::string> ModelNames() {
  std::vector<std::string> names;
  for (const ListedModel& listed : ModelList()) names.emplace_back(listed.model.name);
  return names;
}

}  // namespace

BoundOptions BindPattern(PatternOptions& options) {
  BoundOptions bound = Bind(static_cast<BlinkingOptions&>(options));
  bound.Add(
      options.rows,
      {.key = "rows",
       .label = "Rows",
       .help = "What the rows are: as the table shows, localizations whose "
               "frames are to be ignored, or molecules."},
      {{"auto", Rows::kAuto}, {"positions", Rows::kPositions}, {"molecules", Rows::kMolecules}});
  AddDepthOptions(options.dimensions, options.z_range, bound);
  bound.Add(options.whole_field, WholeField());
  bound.Add(options.max_r, MaxR());
  bound.Add(options.strength_radius,
            {"strength_radius",
             "Radius of the strength",
             "nm",
             {1, 1e4},
             "The clustering strength counts the neighbours within this distance."});
  bound.Add(options.envelope,
            {.key = "envelope",
             .label = "Envelope",
             .help = "How global envelopes order curves: by extreme rank length, or by rank."},
            {{"erl", EnvelopeKind::kExtremeRankLength}, {"rank", EnvelopeKind::kRank}});
  return bound;
}

namespace {

BoundOptions BindModel(ClusterModelOptions& options) {
  BoundOptions bound = BindPattern(options);
  bound.Add(options.model,
            {.key = "model",
             .label = "Model",
             .help = "The clusters' shape: Gaussian (thomas), a disc (matern), one with longer "
                     "tails, two scales or two populations, or none but repulsion (determinantal).",
             .advanced = kBasic},
            ModelChoices());
  bound.Add(options.bootstrap, {"bootstrap",
                                "Bootstrap samples",
                                "",
                                {0, 1e5},
                                "How many simulations give the clusters' intervals; 0 for none."});
  bound.Add(
      options.cluster_density,
      {"cluster_density", "Cluster density", "1/nm^2", {1e-15, 1}, "Fix the clusters per area."});
  bound.Add(options.molecules_per_cluster,
            MoleculesPerCluster("Fix the mean number of molecules in a cluster."));
  bound.Add(options.count_variation,
            CountVariation("Fix the standard deviation of that number over its mean: 0 if all "
                           "clusters hold equally many."));
  bound.Add(options.cluster_size, ClusterSize("Fix the cluster size."));
  bound.Add(options.clustered_fraction,
            ClusteredFraction(0.001, "Fix the share of the molecules that is in clusters."));
  bound.Add(options.appearances,
            MeanAppearances(
                "Fix the mean number of localizations per molecule, in a table with no frames."));
  AddForm(options, bound);
  bound.Add(
      options.contrast,
      {.key = "contrast",
       .label = "Contrast",
       .help = "What the fit goes by. With g or K alone, the unclustered share must be given."},
      {{"pairs-and-j", Contrast::kPairsAndJ},
       {"g", Contrast::kG},
       {"k", Contrast::kK},
       {"a", Contrast::kA},
       {"likelihood", Contrast::kLikelihood},
       {"g-root", Contrast::kRootOfG}});
  bound.Add(options.density_scale, FoundDensityScale());
  bound.Add(options.no_prior,
            {.key = "no_prior",
             .label = "No prior",
             .help = "With no frames, fit without the weak prior that steadies small samples."});
  bound.Add(options.dbscan_radius,
            {"dbscan_radius", "DBSCAN radius", "nm", kLengths,
             "For the cross-check by DBSCAN. If unset it follows from the clusters found."});
  bound.Add(options.dbscan_min_molecules,
            {"dbscan_min_molecules",
             "DBSCAN minimum",
             "",
             {2, 1e6},
             "The molecules that a core has within that radius, itself included. If unset it "
             "follows from the density of unclustered ones."});
  return bound;
}

}  // namespace

BoundOptions Bind(ClustersOptions& options) {
  BoundOptions bound = BindModel(options);
  bound.Add(options.simulations,
            Simulations(0, "How many simulations test the fitted model; 0 for no test."));
  bound.Add(options.functions, FunctionsOption("The curves on which that test rests, together."));
  return bound;
}

BoundOptions Bind(CompareOptions& options) {
  BoundOptions bound = BindPattern(options);
  bound.Add(options.models, {.key = "models",
                             .label = "Models",
                             .help = "The models to compare.",
                             .advanced = kBasic,
                             .choices = ModelNames()});
  bound.Add(options.simulations, Simulations(19, "How many simulations test each model."));
  bound.Add(options.smoothness,
            SpecOf(FormOptionsOf(ModelOf(ClusterModelKind::kVarianceGamma)).front()));
  bound.Add(options.density_scale, FoundDensityScale());
  return bound;
}

BoundOptions Bind(TestCsrOptions& options) {
  BoundOptions bound = BindPattern(options);
  bound.Add(options.simulations,
            Simulations(19, "How many random patterns the data are compared with."));
  bound.Add(options.functions, FunctionsOption("The curves on which the test rests, together."));
  bound.Add(
      options.points,
      {.key = "points",
       .label = "Points tested",
       .help = "Compare the corrected molecules, or the localizations with "
               "simulated blinking and background."},
      {{"molecules", TestedPoints::kMolecules}, {"localizations", TestedPoints::kLocalizations}});
  bound.Add(options.density_scale, FoundDensityScale());
  return bound;
}

BoundOptions Bind(AnalyzeOptions& options) {
  BoundOptions bound = BindModel(options);
  bound.Add(options.simulations,
            Simulations(19,
                        "How many simulations test randomness. Up to 199 of them test the model. "
                        "If unset 499, or 99 for over 30,000 points."));
  bound.Reword("bootstrap",
               "How many simulations give the clusters' intervals; 0 for none. The default becomes "
               "39 for over 30,000 points.");
  bound.Add(options.functions,
            FunctionsOption("The curves on which the test of randomness rests, together."));
  bound.Add(options.skip_comparison, {.key = "skip_comparison",
                                      .label = "Skip comparison",
                                      .help = "Save time by not comparing cluster shapes."});
  return bound;
}

}  // namespace unblink
