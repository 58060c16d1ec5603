#include "protocol/ot/expander.h"

#include <bit>

#include "algebra/bit_kernels.h"

namespace dofsp::ot {
namespace {

void add_blocks(Block* sum, const Block* term, std::size_t count) {
  auto* bytes = reinterpret_cast<std::uint8_t*>(sum);
  xor_bytes(bytes, bytes, reinterpret_cast<const std::uint8_t*>(term), count * sizeof(Block));
}

#ifdef __x86_64__
// Two leaves at a time, so that the sums are made while AES is busy. `waiting[b]` is the sum of the
// last 2^b leaves, until the next 2^b join it.
template <std::size_t kPairs>
DOFSP_WIDE inline __attribute__((always_inline)) void expand_pairs(
    const RoundKeys* keys, std::uint64_t first, std::size_t at, const Block* extra, unsigned adds,
    Row* rows, Block* sum) {
  __m256i counters[kPairs], waiting[kTreeDepth + 1][kPairs];
  for (std::size_t i = 0; i < kPairs; ++i) {
    const auto counter = static_cast<long long>(first + at) + 2 * static_cast<long long>(i);
    counters[i] = _mm256_set_epi64x(0, counter + 1, 0, counter);
    for (std::size_t bit = 0; bit < kTreeDepth; ++bit)
      store_wide(&rows[bit][at + 2 * i], load_wide(extra + at + 2 * i) &
                                             _mm256_set1_epi32(-static_cast<int>(adds >> bit & 1)));
  }
#pragma GCC unroll 8
  for (std::size_t leaf = 0; leaf < kLeaves; leaf += 2) {
    // This keeps the sums in memory, which leaves the registers to AES.
    asm volatile("" : : "r"(counters), "r"(waiting) : "memory");
    __m256i state[2][kPairs];
    for (std::size_t i = 0; i < kPairs; ++i) state[0][i] = state[1][i] = counters[i];
    encrypt_wide(keys + leaf, state);
    const auto joins = static_cast<std::size_t>(std::countr_one(leaf + 1));
#pragma GCC unroll 4
    for (std::size_t i = 0; i < kPairs; ++i) {
      __m256i node = state[1][i];
#pragma GCC unroll 4
      for (std::size_t bit = 0; bit < joins; ++bit) {
        store_wide(&rows[bit][at + 2 * i], load_wide(&rows[bit][at + 2 * i]) ^ node);
        node ^= bit == 0 ? state[0][i] : waiting[bit][i];
      }
      waiting[joins][i] = node;
    }
  }
  for (std::size_t i = 0; i < kPairs; ++i)
    store_wide(sum + at + 2 * i, load_wide(extra + at + 2 * i) ^ waiting[kTreeDepth][i]);
}

DOFSP_WIDE void expand_wide(const RoundKeys* keys, Range groups, const Block* extra, unsigned adds,
                            Row* rows, Block* sum) {
  std::size_t at = 0;
  for (; at + 8 <= groups.size(); at += 8)
    expand_pairs<4>(keys, groups.begin, at, extra, adds, rows, sum);
  for (; at < groups.size(); at += 2)
    expand_pairs<1>(keys, groups.begin, at, extra, adds, rows, sum);
}
#endif

}  // namespace

Expander::Expander(const Seeds& seeds) {
#ifdef __x86_64__
  if (has_wide_instructions()) {
    for (const Block seed : seeds) keys_.push_back(round_keys(seed));
    return;
  }
#endif
  for (const Block seed : seeds) ciphers_.emplace_back(seed);
}

void Expander::expand(std::size_t tree, Range groups, const Block* extra, unsigned adds, Row* rows,
                      Block* sum) const {
#ifdef __x86_64__
  if (!keys_.empty()) return expand_wide(&keys_[tree * kLeaves], groups, extra, adds, rows, sum);
#endif
  for (std::size_t i = 0; i < groups.size(); ++i) {
    sum[i] = extra[i];
    for (std::size_t bit = 0; bit < kTreeDepth; ++bit)
      rows[bit][i] = only_if((adds >> bit & 1) != 0, extra[i]);
  }
  Row stream;
  for (std::size_t leaf = 0; leaf < kLeaves; ++leaf) {
    for (std::size_t i = 0; i < groups.size(); ++i) stream[i] = {groups.begin + i, 0};
    ciphers_[tree * kLeaves + leaf].encrypt(stream.data(), groups.size());
    add_blocks(sum, stream.data(), groups.size());
    for (std::size_t bit = 0; bit < kTreeDepth; ++bit) {
      if ((leaf >> bit & 1) != 0) add_blocks(rows[bit].data(), stream.data(), groups.size());
    }
  }
}

}  // namespace dofsp::ot
