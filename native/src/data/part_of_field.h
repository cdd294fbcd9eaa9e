#pragma once

#include <cstddef>

#include "data/recording.h"

namespace unblink {

// A few squares of the field, with all their frames, that hold about so many localizations. They
// are centred on localizations, so they are not lost on bare glass. Its rows are numbered anew.
Recording PartOfField(const Recording& whole, std::size_t localizations);

}  // namespace unblink
