#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "summary/border_estimates.h"
#include "summary/density_smoother.h"
#include "summary/pair_counts.h"

namespace unblink {

enum class SummaryFunction : std::uint8_t { kK, kL, kPairCorrelation, kF, kG, kJ, kMark, kA };

struct SummarySettings {
  Radii radii;          // For functions of pairs.
  Radii nearest_radii;  // For F, G, J and A, which level off much sooner.
  PairWeight weight = PairWeight::kTranslation;
  bool border_k = false;  // K and L by the border method instead.
  double bandwidth = 0;   // Half the width of the kernel for g and the mark correlation.
  Frame mark_lag = 0;     // The mark correlation is of being this close in time.
  LagRange lags;          // The pairs that count for K, L and g.
  double discount = 0.5;  // For A.
  // With this, the functions are their inhomogeneous versions.
  std::shared_ptr<const DensitySmoother> smoother;

  const Radii& RadiiOf(SummaryFunction function) const;
};

// Estimates several functions of one pattern, with one neighbour search and no pass made twice.
class Summarizer {
 public:
  // All arguments must outlive this.
  Summarizer(const Pattern& pattern, const ObservedRegion& observed,
             const SummarySettings& settings, Runner& runner);

  // At settings.RadiiOf(function).
  Eigen::ArrayXd Estimate(SummaryFunction function);
  // What a Poisson process of this pattern's density gives there.
  Eigen::ArrayXd OfRandom(SummaryFunction function) const;

 private:
  Eigen::ArrayXd K();
  Eigen::ArrayXd PairCorrelation(LagRange lags);
  const Eigen::ArrayXd& F();
  const Eigen::ArrayXd& G();

  std::optional<Pattern> weighed_;
  const Pattern& pattern_;
  const ObservedRegion& observed_;
  const SummarySettings& settings_;
  Runner& runner_;
  NeighborSearch search_;
  Eigen::ArrayXd k_;  // These are empty until needed.
  Eigen::ArrayXd f_;
  Eigen::ArrayXd g_;
};

}  // namespace unblink
