#pragma once

#include <cstddef>

#include "base/runner.h"

namespace unblink {

// Where the system has large pages, they make the first touch of much memory far quicker.
void PreferLargePages(void* begin, std::size_t bytes);

// Has the system clear these pages on all threads, for memory that one thread will then fill.
void PreparePages(void* begin, std::size_t bytes, Runner& runner);

// Gives the system back what has been freed. The GNU C library keeps small pieces, which large
// arrays cannot reuse.
void ReturnFreedMemory();

template <class Container>
void ReserveLarge(Container& container, std::size_t count) {
  container.reserve(count);
  PreferLargePages(container.data(), count * sizeof(*container.data()));
}

}  // namespace unblink
