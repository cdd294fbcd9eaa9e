#pragma once

#include <functional>
#include <string_view>

namespace unblink {

// Told the running stage and how much of it is done, from 0 to 1. Return false to cancel.
// It is only ever called on the thread that started the work, up to 20 times a second.
using ProgressCallback = std::function<bool(std::string_view stage, double fraction)>;

}  // namespace unblink
