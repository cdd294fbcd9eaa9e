#pragma once

#include <optional>
#include <vector>

#include "stages/observed_pattern.h"

namespace unblink {

struct SummaryRequest {
  std::vector<SummaryFunction> functions;
  bool has_max_r = false;  // Then F, G, J and A reach as far as the functions of pairs.
  PairWeight weight = PairWeight::kTranslation;
  bool border_k = false;
  std::optional<double> bandwidth;
  std::optional<Frame> mark_lag;
  double discount = 0;
  std::optional<double> density_scale;
};

struct SummaryCurve {
  SummaryFunction function;
  Eigen::ArrayXd estimate;
  Eigen::ArrayXd of_random;
};

struct SummaryFinding {
  SummarySettings settings;  // As used, with the radii.
  std::vector<SummaryCurve> curves;
};

SummaryFinding EstimateSummaries(const ObservedPattern& points, const SummaryRequest& request,
                                 Runner& runner);

}  // namespace unblink
