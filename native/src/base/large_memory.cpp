#include "base/large_memory.h"

#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace unblink {
namespace {

[[maybe_unused]] constexpr std::size_t kLargePage = std::size_t{1} << 21U;

}  // namespace

void PreferLargePages([[maybe_unused]] void* begin, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  // It is only advice, so a refusal does no harm.
  if (std::align(kLargePage, kLargePage, begin, bytes) != nullptr)
    madvise(begin, bytes - bytes % kLargePage, MADV_HUGEPAGE);
#endif
}

void PreparePages([[maybe_unused]] void* begin, [[maybe_unused]] std::size_t bytes,
                  [[maybe_unused]] Runner& runner) {
#ifdef MADV_POPULATE_WRITE
  if (std::align(kLargePage, kLargePage, begin, bytes) == nullptr) return;
  runner.ForEach(bytes / kLargePage, [&](std::size_t page) {
    madvise(static_cast<char*>(begin) + page * kLargePage, kLargePage, MADV_POPULATE_WRITE);
  });
#endif
}

void ReturnFreedMemory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace unblink
