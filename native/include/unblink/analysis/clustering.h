#pragma once

#include <cstdint>

#include "unblink/analysis/blinking_options.h"
#include "unblink/analysis/model_form.h"
#include "unblink/analysis/result.h"

namespace unblink {

// What the rows of a table are.
enum class Rows : std::uint8_t {
  kAuto,       // Localizations or merged bursts to correct, if they have frames and repeats.
  kPositions,  // Localizations, with any frames ignored.
  kMolecules,
};
enum class EnvelopeKind : std::uint8_t { kExtremeRankLength, kRank };
// The corrected molecules, or the localizations against simulated blinking.
enum class TestedPoints : std::uint8_t { kMolecules, kLocalizations };

// What a fit goes by: minimum contrast on summary functions, or the likelihood.
enum class Contrast : std::uint8_t { kPairsAndJ, kG, kK, kA, kLikelihood, kRootOfG };

// The options of every analysis of clustering.
struct PatternOptions : BlinkingOptions {
  Rows rows = Rows::kAuto;
  bool whole_field = false;  // With no region given, take the box around the data, not the cells.
  std::optional<double> max_r;  // The largest distance to look at, in nm.
  EnvelopeKind envelope = EnvelopeKind::kExtremeRankLength;  // How global envelopes order curves.
  double strength_radius = 100;  // Of the estimate clustering_strength, in nm.
  int dimensions = 2;            // With 3, distances take in z. Linking uses z in either case.
  // The lowest and the highest z to study, in nm. If empty, all points are.
  std::optional<std::vector<double>> z_range;
};

// A parameter that is given is not fitted.
// NOLINTNEXTLINE(misc-multiple-inheritance): both are plain lists of options.
struct ClusterModelOptions : PatternOptions, ModelForm {
  ClusterModelKind model = ClusterModelKind::kDoubleThomas;
  int bootstrap = 200;  // The simulations that give the intervals. Under 19 give none.
  std::optional<double> cluster_density;        // Clusters per nm^2.
  std::optional<double> molecules_per_cluster;  // The mean.
  std::optional<double> cluster_size;  // In nm. For Gaussian clusters, the standard deviation.
  std::optional<double> clustered_fraction;  // The share of the molecules that is in clusters.
  std::optional<double> appearances;  // Mean localizations per molecule, in a table with no frames.
  Contrast contrast = Contrast::kPairsAndJ;
  // Allows for a density that varies over so many nm or more. 0 takes it to be even. If empty, the
  // scale is found from the table.
  std::optional<double> density_scale;
  // The standard deviation of the molecules per cluster, over their mean. 0 is a fixed count.
  std::optional<double> count_variation;
  bool no_prior = false;  // With no frames, fit without the prior that steadies small samples.
  // For the cross-check by DBSCAN: its radius in nm, and the molecules that a core has within it,
  // itself included. If empty, they follow from the clusters found.
  std::optional<double> dbscan_radius;
  std::optional<int> dbscan_min_molecules;
};

struct ClustersOptions : ClusterModelOptions {
  int simulations = 0;            // For an envelope test of the fitted model; 0 for none.
  std::string functions = "g,J";  // Of that test: any of K, L, g, F, G, J, mark and A.
};

struct TestCsrOptions : PatternOptions {
  int simulations = 999;        // The random patterns with which the data are compared.
  std::string functions = "L";  // Tested together: any of K, L, g, F, G, J, mark and A.
  TestedPoints points = TestedPoints::kMolecules;
  std::optional<double> density_scale;  // As in ClusterModelOptions.
};

struct AnalyzeOptions : ClusterModelOptions {
  // For the test of randomness, and up to 199 for that of the model. If empty 499, or 199 for over
  // 30,000 points.
  std::optional<int> simulations;
  std::string functions = "L";   // For the test of randomness.
  bool skip_comparison = false;  // Saves the time of comparing cluster shapes.
};

struct CompareOptions : PatternOptions {
  // At least two, by the names that the option `model` takes.
  std::string models = "thomas,matern,thomas-exponential,cauchy,gaussian-sum,nested";
  int simulations = 99;                 // For the envelope test of each model.
  std::optional<double> smoothness;     // Of variance-gamma, as in ModelForm.
  std::optional<double> density_scale;  // As in ClusterModelOptions.
};

// Fits a cluster model (Andersen and others, 2018), after removing blinking if there are frames.
Result FitClusters(const Table& table, const ClustersOptions& options = {},
                   const ProgressCallback& progress = {});

// Tests whether the molecules lie at random, whatever their blinking and the background.
Result TestCsr(const Table& table, const TestCsrOptions& options = {},
               const ProgressCallback& progress = {});

// Fits several models, says which the data allow, and corrects the shortcuts of other papers.
Result CompareModels(const Table& table, const CompareOptions& options = {},
                     const ProgressCallback& progress = {});

// All that Correct, TestCsr, FitClusters and CompareModels give, with one verdict and a methods
// paragraph.
Result Analyze(const Table& table, const AnalyzeOptions& options = {},
               const ProgressCallback& progress = {});

}  // namespace unblink
