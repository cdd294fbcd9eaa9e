#pragma once

#include <cstdint>

#include "unblink/analysis/blinking_options.h"
#include "unblink/analysis/model_form.h"
#include "unblink/analysis/result.h"

namespace unblink {

// What the rows of a table are.
enum class Rows : std::uint8_t {
  kAuto,       // Molecules if they are merged, else localizations to correct if they have frames.
  kPositions,  // Localizations, with any frames ignored.
  kMolecules,
};
enum class EnvelopeKind : std::uint8_t { kExtremeRankLength, kRank };
enum class TestedPoints : std::uint8_t { kMolecules, kLocalizations };
enum class ClusterModelKind : std::uint8_t {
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
// What a fit goes by.
enum class Contrast : std::uint8_t { kPairsAndJ, kG, kK, kA, kLikelihood };

// The options of every analysis of clustering. docs/options.md explains each.
struct PatternOptions : BlinkingOptions {
  Rows rows = Rows::kAuto;
  bool whole_field = false;
  std::optional<double> max_r;
  EnvelopeKind envelope = EnvelopeKind::kExtremeRankLength;
};

// A parameter that is given is not fitted.
// NOLINTNEXTLINE(misc-multiple-inheritance): both are plain lists of options.
struct ClusterModelOptions : PatternOptions, ModelForm {
  ClusterModelKind model = ClusterModelKind::kDoubleThomas;
  int bootstrap = 200;
  std::optional<double> cluster_density;
  std::optional<double> molecules_per_cluster;
  std::optional<double> cluster_size;
  std::optional<double> clustered_fraction;
  std::optional<double> appearances;
  Contrast contrast = Contrast::kPairsAndJ;
};

struct ClustersOptions : ClusterModelOptions {
  int simulations = 0;  // For an envelope test of the fitted model.
  std::string functions = "g,J";
};

struct TestCsrOptions : PatternOptions {
  int simulations = 999;
  std::string functions = "L";
  TestedPoints points = TestedPoints::kMolecules;
  std::optional<double> density_scale;
};

struct AnalyzeOptions : ClusterModelOptions {
  std::optional<int> simulations;  // If unset 499, or 199 for over 30,000 points.
  std::string functions = "L";     // For the test of randomness.
  bool skip_comparison = false;
};

struct CompareOptions : PatternOptions {
  std::string models = "thomas,matern,thomas-exponential,cauchy,gaussian-sum,nested";
  int simulations = 99;
  std::optional<double> smoothness;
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
