#pragma once

/// Highway 1.0 uses 256-bit AES and carry-less multiplication only beside AVX-512, and many
/// processors have them without it. The kernels for those have a portable twin each.
#ifdef __x86_64__
#include <cpuid.h>
#include <immintrin.h>

#define DOFSP_WIDE __attribute__((target("avx2,aes,pclmul,vaes,vpclmulqdq")))

namespace dofsp {

/// Tests turn it off, to reach the twins.
inline bool& has_wide_instructions() {
  static bool has = [] {
    unsigned a = 0, b = 0, c = 0, d = 0;
    constexpr unsigned kWanted = bit_VAES | bit_VPCLMULQDQ;
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("aes") &&
           __builtin_cpu_supports("pclmul") && __get_cpuid_count(7, 0, &a, &b, &c, &d) == 1 &&
           (c & kWanted) == kWanted;
  }();
  return has;
}

DOFSP_WIDE inline __m256i load_wide(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}
DOFSP_WIDE inline void store_wide(void* to, __m256i value) {
  _mm256_storeu_si256(static_cast<__m256i*>(to), value);
}
/// One block, in both halves.
DOFSP_WIDE inline __m256i load_twice(const void* from) {
  return _mm256_broadcastsi128_si256(_mm_loadu_si128(static_cast<const __m128i*>(from)));
}

}  // namespace dofsp
#endif
