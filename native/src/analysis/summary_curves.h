#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/pattern_study.h"
#include "fitting/resampling.h"

namespace unblink {

// From a checked option such as "K,g", without repeats. Throws DataError if frames are needed and
// the pattern has none.
std::vector<SummaryFunction> ParseFunctions(std::string_view names, const Pattern& pattern);

// With its name, title and axes, and an empty table.
Curve CurveFor(SummaryFunction function);

struct EnvelopeRequest {
  std::string prefix;  // Of the curves' names.
  std::string null_name;
  std::string functions;
  EnvelopeKind kind = EnvelopeKind::kExtremeRankLength;
  int simulations = 0;
  std::shared_ptr<const DensitySmoother> smoother;  // For the inhomogeneous functions.
};

struct EnvelopeOutcome {
  double p_value = 1;
  // Whether some curve leaves its band on the side of more clustering, and on the other.
  bool more_clustered = false;
  bool more_regular = false;
};

// Runs a global envelope test of `field` against `source`, and adds a curve for each function.
// `make_source` may keep references into the experiment.
EnvelopeOutcome AddEnvelopes(const Field& field, LagRange lags,
                             const std::function<PatternSource(const Experiment&)>& make_source,
                             const EnvelopeRequest& request, int seed, Result& result,
                             Runner& runner);

}  // namespace unblink
