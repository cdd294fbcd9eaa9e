#pragma once

#include <optional>

#include "unblink/table/table.h"

namespace unblink {

// The middles of equal bins from 0 on, as "value", and the count in each as "estimate". The values
// must not be negative. Those that are NaN are left out, and with none above 0 there is no table.
std::optional<Table> Histogram(const Column::Numbers& values);

}  // namespace unblink
