#include "protocol/ot/column_hash.h"

#include <algorithm>
#include <vector>

namespace dofsp::ot {
namespace {

constexpr auto kOnlyBit = [] {
  std::array<Block, 128> all;
  for (std::size_t bit = 0; bit < all.size(); ++bit)
    (bit < 64 ? all[bit].low : all[bit].high) = std::uint64_t{1} << bit % 64;
  return all;
}();

#ifdef __x86_64__
DOFSP_WIDE Block hash_group(const RoundKeys& keys, const Block* columns, const Block* tweaks,
                            Block offset) {
  constexpr std::size_t kRegisters = 8;
  __m256i picked = _mm256_setzero_si256();
  for (std::size_t at = 0; at < 128; at += 2 * kRegisters) {
    __m256i state[1][kRegisters];
    for (std::size_t i = 0; i < kRegisters; ++i) {
      state[0][i] =
          load_wide(columns + at + 2 * i) ^ load_wide(tweaks + at + 2 * i) ^ load_twice(&offset);
      picked ^= state[0][i] & load_wide(&kOnlyBit[at + 2 * i]);
    }
    encrypt_wide(&keys, state);
    for (std::size_t i = 0; i < kRegisters; ++i)
      picked ^= state[0][i] & load_wide(&kOnlyBit[at + 2 * i]);
  }
  Block halves[2];
  store_wide(halves, picked);
  return halves[0] ^ halves[1];
}
#endif

}  // namespace

ColumnHash::ColumnHash(Block key, Block slope) : cipher_(key), slope_(slope) {
  for (std::size_t half = 1; half < kMostColumns; half *= 2, slope = times_x(slope)) {
    for (std::size_t i = 0; i < half; ++i) low_tweaks_[half + i] = low_tweaks_[i] ^ slope;
  }
#ifdef __x86_64__
  if (has_wide_instructions()) keys_ = round_keys(key);
#endif
}

void ColumnHash::apply(Block* columns, std::uint64_t first, std::size_t count) const {
  const Block tweak = multiply(slope_, {first, 0});
  for (std::size_t i = 0; i < count; ++i) columns[i] ^= tweak ^ low_tweaks_[i];
  std::vector<Block> encrypted(columns, columns + count);
  cipher_.encrypt(encrypted.data(), count);
  for (std::size_t i = 0; i < count; ++i) columns[i] ^= encrypted[i];
}

void ColumnHash::to_bits(const Block* columns, Block offset, std::uint64_t first, Block* bits,
                         std::size_t groups) const {
#ifdef __x86_64__
  if (has_wide_instructions()) {
    offset ^= multiply(slope_, {first, 0});
    for (std::size_t group = 0; group < groups; ++group)
      bits[group] = hash_group(keys_, columns + 128 * group, &low_tweaks_[128 * group], offset);
    return;
  }
#endif
  std::vector<Block> hashed(columns, columns + 128 * groups);
  for (Block& block : hashed) block ^= offset;
  apply(hashed.data(), first, hashed.size());
  std::fill_n(bits, groups, Block());
  for (std::size_t i = 0; i < hashed.size(); ++i) {
    const Block bit = kOnlyBit[i % 128];
    bits[i / 128] ^= {hashed[i].low & bit.low, hashed[i].high & bit.high};
  }
}

}  // namespace dofsp::ot
