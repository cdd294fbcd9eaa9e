#include "analysis/summary/declarations.h"

#include "analysis/common/shared_options.h"
#include "analysis/summary/depth_presenter.h"
#include "analysis/summary/functions.h"

namespace unblink {

using namespace shared_options;

BoundOptions Bind(SummaryOptions& options) {
  BoundOptions bound = Bind(static_cast<CommonOptions&>(options));
  bound.Add(options.functions, FunctionsOption("Which curves to estimate.", kBasic));
  AddDepthOptions(options.dimensions, options.z_range, bound);
  bound.Add(options.max_r, MaxR());
  bound.Add(options.whole_field, WholeField());
  bound.Add(options.correction,
            {.key = "correction",
             .label = "Edge correction",
             .help = "For K, L, g and mark; the last two take translation for "
                     "border. F, G, J and A always use border."},
            {{"translation", EdgeCorrection::kTranslation},
             {"isotropic", EdgeCorrection::kIsotropic},
             {"border", EdgeCorrection::kBorder}});
  bound.Add(options.bandwidth, {"bandwidth", "Bandwidth", "nm", kLengths,
                                "Half the width over which g and mark are smoothed."});
  bound.Add(options.time_lag,
            {"time_lag", "Time lag", "", kFrames,
             "What mark counts as close in time, in seconds or frames; by default 25 frames."});
  bound.Add(options.discount,
            {"discount",
             "Discount",
             "",
             {0, 0.999},
             "A is the mean of this number to the power of a point's neighbour count."});
  bound.Add(options.density_scale,
            DensityScale("Allow for a density that varies over this distance or more; take ten "
                         "times the cluster size or so."));
  return bound;
}

}  // namespace unblink
