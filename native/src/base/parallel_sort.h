#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include <boost/sort/pdqsort/pdqsort.hpp>

#include "base/runner.h"

namespace unblink {

// No two items may tie, or their order would depend on the number of threads.
// Boost's parallel sorts start threads of their own, which could not be cancelled.
template <class Item, class Less>
void ParallelSort(std::span<Item> items, const Less& less, Runner& runner) {
  constexpr std::size_t kFewestPerPart = 10'000;
  const std::size_t parts =
      std::bit_ceil(std::clamp<std::size_t>(items.size() / kFewestPerPart, 1, runner.threads()));
  const auto start = [&](std::size_t part) { return items.data() + items.size() * part / parts; };
  runner.ForEach(parts, [&](std::size_t part) {
    boost::sort::pdqsort_branchless(start(part), start(part + 1), less);
  });
  for (std::size_t width = 2; width <= parts; width *= 2) {
    runner.ForEach(parts / width, [&](std::size_t i) {
      std::inplace_merge(start(i * width), start(i * width + width / 2), start((i + 1) * width),
                         less);
    });
  }
}

}  // namespace unblink
