#include "random/wide_ctr.h"

#include <openssl/crypto.h>

#include <cstring>
#include <stdexcept>

#include "algebra/x86.h"

namespace dofsp {

WideCtr::~WideCtr() { OPENSSL_cleanse(keys_.data(), sizeof keys_); }

#ifdef __x86_64__
namespace {

// A round key comes from the one two before it, and one word of the last.
DOFSP_WIDE void add_round_key(__m128i* key, __m128i mixed) {
  __m128i next = _mm_loadu_si128(key - 2);
  next ^= _mm_slli_si128(next, 4);
  next ^= _mm_slli_si128(next, 8);
  _mm_storeu_si128(key, next ^ mixed);
}

DOFSP_WIDE void expand_long_key(Block* blocks) {
  auto* keys = reinterpret_cast<__m128i*>(blocks);
  for (int round = 2; round < 15; ++round) {
    const __m128i words = _mm_aeskeygenassist_si128(_mm_loadu_si128(keys + round - 1), 0);
    add_round_key(keys + round, round % 2 == 0 ? _mm_shuffle_epi32(words, 0xFF) ^
                                                     _mm_set1_epi32(1 << (round / 2 - 1))
                                               : _mm_shuffle_epi32(words, 0xAA));
  }
}

// The counter is the last eight bytes of a block, highest first.
constexpr long long kSwapBytes = 0x08090A0B0C0D0E0F;

// Eight registers hide the instruction's latency. The `asm` keeps GCC from finishing one register's
// rounds before it starts the next one's.
DOFSP_WIDE void ctr_by_twos(const Block* keys, long long block, std::uint8_t* data,
                            const std::uint8_t* end) {
  const __m256i swap = _mm256_set_epi64x(kSwapBytes, -1, kSwapBytes, -1);
  __m256i counter = _mm256_set_epi64x(block + 1, 0, block, 0);
  while (data < end) {
    __m256i state[8];
#pragma GCC unroll 8
    for (__m256i& each : state) {
      each = _mm256_shuffle_epi8(counter, swap) ^ load_twice(keys);
      counter += _mm256_set_epi64x(2, 0, 2, 0);
    }
#pragma GCC unroll 13
    for (int round = 1; round < 14; ++round) {
#pragma GCC unroll 8
      for (__m256i& each : state) {
        each = _mm256_aesenc_epi128(each, load_twice(keys + round));
        asm("" : "+x"(each));
      }
    }
#pragma GCC unroll 8
    for (const __m256i each : state) {
      store_wide(data, _mm256_aesenclast_epi128(each, load_twice(keys + 14) ^ load_wide(data)));
      data += sizeof each;
    }
  }
}

__attribute__((target("avx512f,avx512bw,vaes"))) void ctr_by_fours(const Block* blocks,
                                                                   long long block,
                                                                   std::uint8_t* data,
                                                                   const std::uint8_t* end) {
  __m512i keys[15];
  for (int round = 0; round < 15; ++round)
    keys[round] = _mm512_maskz_broadcast_i32x4(
        0xFFFF, _mm_loadu_si128(reinterpret_cast<const __m128i*>(blocks + round)));
  const __m512i swap = _mm512_set4_epi64(kSwapBytes, -1, kSwapBytes, -1);
  __m512i counter = _mm512_set_epi64(block + 3, 0, block + 2, 0, block + 1, 0, block, 0);
  while (data < end) {
    __m512i state[8];
#pragma GCC unroll 8
    for (__m512i& each : state) {
      each = _mm512_shuffle_epi8(counter, swap) ^ keys[0];
      counter += _mm512_set4_epi64(4, 0, 4, 0);
    }
#pragma GCC unroll 13
    for (int round = 1; round < 14; ++round) {
#pragma GCC unroll 8
      for (__m512i& each : state) {
        each = _mm512_aesenc_epi128(each, keys[round]);
        asm("" : "+v"(each));
      }
    }
#pragma GCC unroll 8
    for (const __m512i each : state) {
      _mm512_storeu_si512(data,
                          _mm512_aesenclast_epi128(each, keys[14] ^ _mm512_loadu_si512(data)));
      data += sizeof each;
    }
  }
}

}  // namespace

unsigned WideCtr::lanes_here() {
  if (!has_wide_instructions()) return 1;
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") ? 4 : 2;
}

WideCtr::WideCtr(const Key& key, unsigned lanes) : lanes_(lanes) {
  std::memcpy(static_cast<void*>(keys_.data()), key.data(), key.size());
  expand_long_key(keys_.data());
}

void WideCtr::apply(std::uint64_t block, std::uint8_t* data, std::size_t steps) const {
  (lanes_ == 4 ? ctr_by_fours : ctr_by_twos)(keys_.data(), static_cast<long long>(block), data,
                                             data + steps * kStep);
}
#else
unsigned WideCtr::lanes_here() { return 1; }

WideCtr::WideCtr(const Key& /*key*/, unsigned lanes) : lanes_(lanes) {}

void WideCtr::apply(std::uint64_t, std::uint8_t*, std::size_t) const {
  throw std::logic_error("this processor has no wide AES");
}
#endif

}  // namespace dofsp
