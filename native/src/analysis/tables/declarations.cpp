#include "analysis/tables/declarations.h"

#include "analysis/common/shared_options.h"

namespace unblink {

BoundOptions Bind(ConvertOptions& options) {
  BoundOptions bound = Bind(static_cast<TableOptions&>(options));
  bound.Add(options.numbers_only,
            {.key = "numbers_only",
             .label = "Numbers only",
             .help = "Leave out text and number the channels, so that ThunderSTORM can import it.",
             .advanced = shared_options::kBasic});
  return bound;
}

}  // namespace unblink
