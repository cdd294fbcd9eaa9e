#pragma once

#include "options/bound_options.h"
#include "unblink/analysis/common_options.h"
#include "unblink/analysis/undrift.h"

namespace unblink {

// Each option is declared once, by the Bind of its struct. Flags, keywords, forms and checks all
// come from that.
BoundOptions Bind(TableOptions& options);
BoundOptions Bind(UndriftOptions& options);
BoundOptions Bind(CommonOptions& options);

}  // namespace unblink
