#pragma once

namespace unblink {

#if defined(__x86_64__) && defined(__GNUC__) && !defined(__AVX2__)

// Flattening compiles all that `work` calls for the same instructions.
template <class Work>
[[gnu::target("avx2"), gnu::flatten]] void WithAvx2(const Work& work) {
  work();
}

// Runs `work` with its plain loops in the widest vector registers that this processor has.
// The result is the same on all, since each operation rounds alike.
template <class Work>
void WithWideVectors(const Work& work) {
  if (__builtin_cpu_supports("avx2")) return WithAvx2(work);
  work();
}

#else

template <class Work>
void WithWideVectors(const Work& work) {
  work();
}

#endif

}  // namespace unblink
