#include "protocol/ot/batch.h"

#include <algorithm>
#include <bit>

#include "random/sources.h"

namespace dofsp::ot {

std::vector<Batch> Batches::next(std::uint64_t groups) {
  std::vector<Batch> batches;
  for (std::uint64_t at = 0; at < groups; at += Batch::kMostGroups) {
    batches.push_back({{at, std::min(groups, at + Batch::kMostGroups)}, spent_});
    spent_ += batches.back().groups();
  }
  return batches;
}

Expander::Expander(const Seeds& seeds, Block hash_seed) : hash_keys_(hash_seed), streams_(kLeaves) {
  leaves_.reserve(seeds.size());
  for (const Block seed : seeds) leaves_.emplace_back(seed);
}

void Expander::expand(std::size_t tree, Range groups, const Block* extra, const Block* secret,
                      Row* rows, Block* sum) {
  for (std::size_t leaf = secret != nullptr ? 1 : 0; leaf < kLeaves; ++leaf)
    leaves_[tree * kLeaves + leaf].count_from(groups.begin, streams_[leaf].data(), groups.size());
  const std::uint64_t word = secret == nullptr ? 0 : tree < kTrees / 2 ? secret->low : secret->high;
  fold_leaves(streams_.data(), extra, word >> (tree * kTreeDepth % 64) & (kLeaves - 1),
              rows + tree * kTreeDepth, sum, groups.size());
}

void Expander::use_tile(const Batch& batch, Range groups, const Row* rows,
                        const ColumnUse& use) const {
  Block key;
  hash_keys_.count_from(batch.first, &key, 1);
  const Aes cipher(key);
  alignas(64) std::array<Block, 2 * kRows> columns;
  for (std::uint64_t group = groups.begin; group < std::min(groups.end, batch.used.size());
       group += 2) {
    transpose(rows, group - groups.begin, columns.data());
    const std::uint64_t first = batch.used.begin + group;
    use({columns.data(),
         {first, std::min(first + 2, batch.used.end)},
         cipher,
         kRows * (batch.first + group)});
  }
}

std::vector<Block> weights_for(const Batch& batch, const Bytes& challenge) {
  std::vector<Block> weights =
      values_in<Block>(KeyStream(to_key(challenge)).bits(128 * batch.groups()));
  weights.back() = {1, 0};
  return weights;
}

void add_weighted(const Row* rows, const std::vector<Block>& weights, Range groups,
                  std::vector<Block>& sums) {
  for (std::size_t row = 0; row < kRows; ++row)
    sums[row] ^= dot_blocks(rows[row].data(), &weights[groups.begin], groups.size());
}

Digest digest_of_sums(const std::vector<Block>& sums) {
  return Hasher("dofsp ot check").add(bytes_in(sums)).finish();
}

std::array<Block, 2> tags_of(const Columns& columns, std::size_t group) {
  Block* blocks = columns.blocks + kRows * group;
  const std::uint64_t tweak = columns.first_tweak + kRows * group;
  columns.cipher.hash(blocks, tweak, kRows);
  Block sum;
  for (std::size_t i = 0; i < kRows; ++i) sum ^= blocks[i];
  return std::bit_cast<std::array<Block, 2>>(
      Hasher("dofsp equality").add(tweak).add(&sum, sizeof sum).finish());
}

}  // namespace dofsp::ot
