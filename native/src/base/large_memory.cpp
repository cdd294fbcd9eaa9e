#include "base/large_memory.h"

#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace unblink {

void PreferLargePages([[maybe_unused]] void* begin, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kPage = std::size_t{1} << 21U;
  // It is only advice, so a refusal does no harm.
  if (std::align(kPage, kPage, begin, bytes) != nullptr)
    madvise(begin, bytes - bytes % kPage, MADV_HUGEPAGE);
#endif
}

void ReturnFreedMemory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace unblink
