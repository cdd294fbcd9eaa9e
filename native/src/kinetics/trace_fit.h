#pragma once

#include <optional>
#include <vector>

#include <Eigen/Core>

#include "data/lag_bins.h"
#include "data/recording.h"
#include "kinetics/known.h"
#include "photophysics/sighting_model.h"

namespace unblink {

// A life table of the waits from one sighting of a molecule to its next, with a row for each lag
// bin and a column for each History. It holds what the rates need, however many traces there are.
struct GapCounts {
  explicit GapCounts(const LagBins& bins);

  // A sighting followed by another `gap` frames later, or by none, with `remaining` frames to go.
  void Add(const LagBins& bins, History history, std::optional<Frame> gap, Frame remaining);
  // The odds of a gap's link, against its later part being a new molecule.
  void AddOdds(const LagBins& bins, Frame gap, double odds);
  // Adds a multiple of `other`.
  void Add(const GapCounts& other, double factor);

  // The number at risk: waits that had lasted up to each bin, and could be watched through it.
  Eigen::ArrayXXd Waiting() const;
  // The variance of the number of links in each bin, from their odds.
  Eigen::ArrayXd VarianceOfLinks() const;

  Eigen::ArrayXXd ended;    // In each bin.
  Eigen::ArrayXXd dropped;  // Censored before each bin, as the recording did not last through it.
  Eigen::ArrayXXd by_odds;  // The links in each bin, with a column for each whole log odds.
};

// The likelihood of the blinking, given the gaps in molecules' traces.
class TraceLikelihood {
 public:
  TraceLikelihood(const FitLimits& limits, Known known);

  static LagBins BinsFor(double frames) { return {static_cast<Frame>(frames) - 1, kBinGrowth}; }

  const LagBins& bins() const { return bins_; }
  Bounds BoundsFor(const Fluorophore& fluorophore) const;

  // The best fit with as many dark states as `start`.
  Minimum Minimize(const GapCounts& counts, const Fluorophore& start) const;

  // The best fit with the number of dark states that the Bayesian information criterion chooses,
  // unless that number or the rates are known. `hint` is one more place to start from.
  Fluorophore FitAndChooseStates(const GapCounts& counts, const Fluorophore& hint) const;

  struct Sensitivity {
    Eigen::MatrixXd information;  // Fisher's, for the mean counts.
    Eigen::MatrixXd scores;       // A column for each of the samples.
    double overdispersion = 1;    // Above 1 where the model fits worse than chance allows.
  };
  Sensitivity Assess(const std::vector<GapCounts>& samples, const GapCounts& mean,
                     const Fluorophore& fluorophore) const;

 private:
  // A judgement: about eight lag bins for each factor of ten, which follow an exponential decay.
  static constexpr double kBinGrowth = 1.35;

  // The chance that a wait which reaches a bin ends in it, laid out as GapCounts but flat.
  Eigen::ArrayXd Hazards(const Eigen::VectorXd& parameters) const;

  FitLimits limits_;
  Known known_;
  LagBins bins_;
};

}  // namespace unblink
