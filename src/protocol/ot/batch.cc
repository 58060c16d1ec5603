#include "protocol/ot/batch.h"

#include <algorithm>
#include <bit>

namespace dofsp::ot {

std::vector<Batch> Batches::next(std::uint64_t groups) {
  std::vector<Batch> batches;
  for (std::uint64_t at = 0; at < groups; at += Batch::kMostGroups) {
    batches.push_back({{at, std::min(groups, at + Batch::kMostGroups)}, spent_});
    spent_ += batches.back().groups();
  }
  return batches;
}

Challenge::Challenge(const Batch& batch, const Bytes& seed)
    : Challenge(batch, KeyStream(to_key(seed))) {}

Challenge::Challenge(const Batch& batch, KeyStream coins)
    : weights(values_in<Block>(coins.bits(128 * batch.groups()))),
      batch_(batch),
      hash_{coins.block(128), coins.block(128)} {
  weights.back() = {1, 0};
}

void Challenge::take_tile(Range groups, const Row* rows, const ColumnUse& use) {
  for (std::size_t row = 0; row < kRows; ++row)
    sums[row] ^= dot_blocks(rows[row].data(), &weights[groups.begin], groups.size());
  alignas(64) std::array<Block, 2 * kRows> columns;
  for (std::uint64_t group = groups.begin; group < std::min(groups.end, batch_.used.size());
       group += 2) {
    transpose(rows, group - groups.begin, columns.data());
    const std::uint64_t first = batch_.used.begin + group;
    use({columns.data(),
         {first, std::min(first + 2, batch_.used.end)},
         hash_,
         kRows * (batch_.first + group)});
  }
}

Digest digest_of_sums(const std::vector<Block>& sums) {
  return Hasher("dofsp ot check").add(bytes_in(sums)).finish();
}

std::array<Block, 2> tags_of(const Columns& columns, std::size_t group) {
  Block* blocks = columns.blocks + kRows * group;
  const std::uint64_t tweak = columns.first + kRows * group;
  columns.hash.apply(blocks, tweak, kRows);
  Block sum;
  for (std::size_t i = 0; i < kRows; ++i) sum ^= blocks[i];
  return std::bit_cast<std::array<Block, 2>>(
      Hasher("dofsp equality").add(tweak).add(&sum, sizeof sum).finish());
}

}  // namespace dofsp::ot
