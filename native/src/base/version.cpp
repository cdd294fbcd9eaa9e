#include "unblink/base/version.h"

namespace unblink {

std::string_view Version() { return UNBLINK_VERSION; }

}  // namespace unblink
