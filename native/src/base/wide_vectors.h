#pragma once

// GCC for Windows does not align the stack for wide registers.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__AVX2__) && \
    (defined(__clang__) || !defined(_WIN32))
#define UNBLINK_MAY_USE_AVX2
#endif

namespace unblink {

#ifdef UNBLINK_MAY_USE_AVX2

bool HasAvx2();

// Flattening compiles all that `work` calls for the same instructions. For Clang, a caller's
// file must also be listed in CMakeLists.txt.
template <class Work>
[[gnu::target("avx2"), gnu::flatten]] void WithAvx2(const Work& work) {
  work();
}

// Runs `work` with its plain loops in the widest vector registers that this processor has.
// The result is the same on all, since each operation rounds alike.
template <class Work>
void WithWideVectors(const Work& work) {
  static const bool has_avx2 = HasAvx2();
  if (has_avx2) return WithAvx2(work);
  work();
}

#else

template <class Work>
void WithWideVectors(const Work& work) {
  work();
}

#endif

}  // namespace unblink
