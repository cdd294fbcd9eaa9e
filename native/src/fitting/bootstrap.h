// The parametric bootstrap of a fit. It gives the intervals, and the test of the model.
#pragma once

#include <optional>
#include <vector>

#include "fitting/resampling.h"

namespace unblink {

struct FitTestSettings {
  std::vector<SummaryFunction> functions;
  SummarySettings summary;  // With its kernel, g must stay within the observed distances.
  CurveOrder order = CurveOrder::kExtremeRankLength;
  int simulations = 0;
  // The test ends with the refits, if the model already follows the data closely.
  bool stops_if_close = false;
};

// Whether a fit follows g and J so nearly that any misfit is of no matter. A whole cell has so
// many molecules that its tests reject every model.
bool FollowsClosely(const std::vector<SummaryFunction>& functions, const EnvelopeTest& test);

struct BootstrapResult {
  std::vector<PointModel> refits;  // Those that failed are left out.
  // Each pattern's curves are ranked by how far they lie from its own refit, as the data's are from
  // theirs. Against the one fit, simulations would stray more than the data can, and nothing would
  // be rejected. The bands are put around the fit. Empty if too few simulations could be fitted.
  std::optional<EnvelopeTest> test;
  int tested = 0;  // The simulations that were tried for it.
};

// `fitter` is that of the data. The same simulations serve `count` refits and the test.
BootstrapResult Bootstrap(const Experiment& data, const ContrastFitter& fitter,
                          const ModelFamily& family, const PointModel& model, int count,
                          const std::optional<FitTestSettings>& test);

}  // namespace unblink
