#pragma once

#include <cstddef>
#include <cstdint>

#include "algebra/gf128.h"

/// Pieces of loops that are compiled twice: for wide instructions, and for any processor.
namespace dofsp {

/// Two blocks, in whatever registers the function that uses it is compiled for.
using BlockPair [[gnu::vector_size(32), gnu::aligned(1), gnu::may_alias]] = std::uint64_t;

/// One block, in one register.
using WholeBlock [[gnu::vector_size(16), gnu::aligned(1), gnu::may_alias]] = std::uint64_t;

inline WholeBlock& whole(Block& block) { return reinterpret_cast<WholeBlock&>(block); }
inline const WholeBlock& whole(const Block& block) {
  return reinterpret_cast<const WholeBlock&>(block);
}

/// Transposes each square of `kSize` bits a side, across so many words, by swapping the corners of
/// ever larger ones.
template <std::size_t kSize, typename Word>
inline __attribute__((always_inline)) void transpose_squares(Word* words) {
#pragma GCC unroll 6
  for (std::size_t step = 1; step < kSize; step *= 2) {
    const std::uint64_t mask = UINT64_MAX / ((std::uint64_t{1} << step) + 1);
#pragma GCC unroll 8
    for (std::size_t row = 0; row < kSize; ++row) {
      if ((row & step) != 0) continue;
      const Word swapped = (words[row] >> step ^ words[row + step]) & mask;
      words[row] ^= swapped << step;
      words[row + step] ^= swapped;
    }
  }
}

}  // namespace dofsp
