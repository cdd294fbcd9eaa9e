#pragma once

#include <cstddef>
#include <span>

namespace unblink {

// Reads a little of each cache line. Memory comes much faster in order than piece by piece, and
// unlike a hint to prefetch, a volatile read is neither dropped nor tied to one compiler.
template <class Items>
void WarmCache(const Items& items, std::size_t begin, std::size_t end) {
  constexpr std::size_t kCacheLine = 64;
  const auto bytes = std::as_bytes(std::span(items).subspan(begin, end - begin));
  const volatile std::byte* const memory = bytes.data();
  for (std::size_t i = 0; i < bytes.size(); i += kCacheLine) {
    [[maybe_unused]] const std::byte read = memory[i];
  }
}

}  // namespace unblink
