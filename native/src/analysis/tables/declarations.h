#pragma once

#include "analysis/common/declarations.h"
#include "unblink/analysis/convert.h"

namespace unblink {

BoundOptions Bind(ConvertOptions& options);

}  // namespace unblink
