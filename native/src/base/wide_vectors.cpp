#include "base/wide_vectors.h"

#ifdef UNBLINK_MAY_USE_AVX2

#include <cpuid.h>
#include <immintrin.h>

namespace unblink {

// __builtin_cpu_supports needs a part of the compiler's runtime that Zig leaves out.
[[gnu::target("xsave")]] bool HasAvx2() {
  unsigned eax = 0;
  unsigned ebx = 0;
  unsigned ecx = 0;
  unsigned edx = 0;
  if (__get_cpuid(1, &eax, &ebx, &ecx, &edx) == 0 || (ecx & bit_OSXSAVE) == 0) return false;
  // The system must also keep the wide registers when it switches between threads.
  constexpr unsigned kWideState = 6;
  return (_xgetbv(0) & kWideState) == kWideState &&
         __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) != 0 && (ebx & bit_AVX2) != 0;
}

}  // namespace unblink

#endif
