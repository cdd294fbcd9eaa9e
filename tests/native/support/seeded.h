#pragma once

#include <cstdint>

#include "base/random.h"

namespace unblink {

// A test's own generator.
inline Random Seeded(std::initializer_list<std::uint64_t> name) {
  std::uint64_t key = 0;
  for (const std::uint64_t part : name) key = Scramble(key ^ part);
  return Random(key);
}

}  // namespace unblink
