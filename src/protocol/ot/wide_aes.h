#pragma once

#include <array>

#include "algebra/gf128.h"
#include "algebra/x86.h"

/// AES-128 by the processor's 256-bit instructions, for kernels that use its output at once.
namespace dofsp::ot {

using RoundKeys = std::array<Block, 11>;

#ifdef __x86_64__
template <int kConstant>
DOFSP_WIDE void next_round_key(Block*& key) {
  auto* words = reinterpret_cast<__m128i*>(key++);
  __m128i next = _mm_loadu_si128(words);
  const __m128i mixed = _mm_shuffle_epi32(_mm_aeskeygenassist_si128(next, kConstant), 0xFF);
  next ^= _mm_slli_si128(next, 4);
  next ^= _mm_slli_si128(next, 8);
  _mm_storeu_si128(words + 1, next ^ mixed);
}

template <int... kConstants>
DOFSP_WIDE void expand_key(Block* key) {
  (next_round_key<kConstants>(key), ...);
}

DOFSP_WIDE inline RoundKeys round_keys(Block key) {
  RoundKeys keys{key};
  expand_key<1, 2, 4, 8, 16, 32, 64, 128, 0x1B, 0x36>(keys.data());
  return keys;
}

/// Encrypts each row of `state` under its own key. Eight registers hide the instruction's latency.
template <std::size_t kKeys, std::size_t kEach>
DOFSP_WIDE inline __attribute__((always_inline)) void encrypt_wide(const RoundKeys* keys,
                                                                   __m256i (&state)[kKeys][kEach]) {
#pragma GCC unroll 11
  for (std::size_t round = 0; round <= 10; ++round) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kKeys; ++i) {
      const __m256i key = load_twice(&keys[i][round]);
#pragma GCC unroll 8
      for (__m256i& each : state[i]) {
        each = round == 0   ? each ^ key
               : round < 10 ? _mm256_aesenc_epi128(each, key)
                            : _mm256_aesenclast_epi128(each, key);
        // GCC would otherwise finish one register's rounds before it starts the next one's.
        asm volatile("" : "+x"(each));
      }
    }
  }
}
#endif

}  // namespace dofsp::ot
