#pragma once

#include <array>

#include "algebra/gf128.h"

/// The loops over the extension's bit matrix. It has 128 rows, and a column for each OT. A group is
/// 128 columns, so one block of each row. A tile of them stays in cache from start to end.
namespace dofsp::ot {

inline constexpr std::size_t kRows = 128;
inline constexpr std::size_t kTreeDepth = 4;  ///< SoftSpokenOT's k.
inline constexpr std::size_t kLeaves = 1 << kTreeDepth;
inline constexpr std::size_t kTrees = kRows / kTreeDepth;
inline constexpr std::size_t kTileGroups = 64;

/// It is longer than a tile, so that the rows do not crowd into the same cache sets.
struct alignas(64) Row : std::array<Block, kTileGroups + 4> {};

/// `value` or zero, with no branch on a secret.
inline Block only_if(bool condition, Block value) {
  const std::uint64_t mask = 0 - static_cast<std::uint64_t>(condition);
  return {value.low & mask, value.high & mask};
}

/// The 256 columns of two groups, from `group` on, each as a block.
void transpose(const Row* rows, std::size_t group, Block* columns);
void transpose_portably(const Row* rows, std::size_t group, Block* columns);

}  // namespace dofsp::ot
