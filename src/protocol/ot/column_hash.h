#pragma once

#include "protocol/ot/aes.h"
#include "protocol/ot/wide_aes.h"

namespace dofsp::ot {

/// The hash that breaks the OTs' correlation, as SoftSpokenOT has it: E(y) ^ y, where y is column
/// number i plus the tweak slope * i. The key and the slope serve one batch. The sender must draw
/// them after it has that batch's columns, or the receiver could make two inputs equal.
class ColumnHash {
 public:
  /// Calls take at most so many columns, and `first` is a multiple of their number.
  static constexpr std::size_t kMostColumns = 256;

  ColumnHash(Block key, Block slope);

  /// In place. The columns' numbers count from `first`.
  void apply(Block* columns, std::uint64_t first, std::size_t count) const;
  /// One bit of the hash of each column plus `offset`. Out of each 128, bit i is column i's.
  void to_bits(const Block* columns, Block offset, std::uint64_t first, Block* bits,
               std::size_t groups) const;

 private:
  Aes cipher_;
  Block slope_;
  std::array<Block, kMostColumns> low_tweaks_;
  RoundKeys keys_;
};

}  // namespace dofsp::ot
