#pragma once

#include <cstddef>

namespace unblink {

// Where the system has large pages, they make the first touch of much memory far quicker.
void PreferLargePages(void* begin, std::size_t bytes);

// Gives the system back what has been freed. The GNU C library keeps small pieces, which large
// arrays cannot reuse.
void ReturnFreedMemory();

template <class Container>
void ReserveLarge(Container& container, std::size_t count) {
  container.reserve(count);
  PreferLargePages(container.data(), count * sizeof(*container.data()));
}

}  // namespace unblink
