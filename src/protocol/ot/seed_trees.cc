#include "protocol/ot/seed_trees.h"

#include <bit>

#include "protocol/ot/base.h"

namespace dofsp::ot {
namespace {

using TwoBlocks = std::array<Block, 2>;

TwoBlocks stretch(std::string_view label, std::string_view seed) {
  return std::bit_cast<TwoBlocks>(Hasher(label).add(seed).finish());
}

TwoBlocks stretch(std::string_view label, Block seed) {
  return stretch(label, bytes_in(std::array{seed}));
}

Block mask_from(const Key& key) { return stretch("dofsp tree level", view(key))[0]; }

std::vector<Block> next_level(const std::vector<Block>& nodes) {
  std::vector<Block> children;
  for (const Block node : nodes) {
    for (const Block child : stretch("dofsp tree node", node)) children.push_back(child);
  }
  return children;
}

Block side_sum(const std::vector<Block>& nodes, std::size_t side) {
  Block sum;
  for (std::size_t node = side; node < nodes.size(); node += 2) sum ^= nodes[node];
  return sum;
}

// A leaf gives a seed, and a witness twice as long, which no other leaf could give.
Block seed_of(Block leaf) { return stretch("dofsp tree seed", leaf)[0]; }

std::vector<TwoBlocks> witnesses_of(const std::vector<Block>& leaves) {
  std::vector<TwoBlocks> witnesses;
  witnesses.reserve(leaves.size());
  for (const Block leaf : leaves) witnesses.push_back(stretch("dofsp tree witness", leaf));
  return witnesses;
}

TwoBlocks sum_of_witnesses(const std::vector<TwoBlocks>& witnesses) {
  TwoBlocks sum;
  for (const TwoBlocks& each : witnesses) sum = {sum[0] ^ each[0], sum[1] ^ each[1]};
  return sum;
}

}  // namespace

Seeds grow_trees(Channel& channel, Stream& coins) {
  const std::vector<std::array<Key, 2>> keys = send_base(channel, coins);
  Seeds seeds;
  std::vector<TwoBlocks> message;
  Hasher commitment("dofsp trees");
  for (std::size_t tree = 0; tree < kTrees; ++tree) {
    std::vector<Block> nodes = {coins.block(128)};
    for (std::size_t level = 0; level < kTreeDepth; ++level) {
      nodes = next_level(nodes);
      const std::array<Key, 2>& key = keys[tree * kTreeDepth + level];
      message.push_back(
          {side_sum(nodes, 0) ^ mask_from(key[0]), side_sum(nodes, 1) ^ mask_from(key[1])});
    }
    const std::vector<TwoBlocks> witnesses = witnesses_of(nodes);
    message.push_back(sum_of_witnesses(witnesses));
    commitment.add(bytes_in(witnesses));
    for (const Block leaf : nodes) seeds.push_back(seed_of(leaf));
  }
  channel.send(Kind::kSeedTrees, Bytes(bytes_in(message)).append(view(commitment.finish())));
  return seeds;
}

// No address depends on the secret, so that no cache shows it.
PuncturedTrees learn_trees(Channel& channel, Stream& coins) {
  const Bytes choices = coins.bits(kBaseTransfers);
  const std::vector<Key> keys = receive_base(channel, coins, choices);
  const Bytes bytes = channel.receive(Kind::kSeedTrees, kTreeBytes);
  const std::vector<TwoBlocks> message = values_in<TwoBlocks>(bytes);
  auto next = message.begin();
  PuncturedTrees trees;
  Hasher commitment("dofsp trees");
  for (std::size_t tree = 0; tree < kTrees; ++tree) {
    std::vector<Block> nodes(1);
    std::size_t missing = 0;
    for (std::size_t level = 0; level < kTreeDepth; ++level) {
      // The sum of one side gives the missing node's child on that side.
      const bool side = bit_at(raw(choices), tree * kTreeDepth + level);
      nodes = next_level(nodes);
      const TwoBlocks& sums = *next++;
      const Block mend = only_if(!side, side_sum(nodes, 0) ^ sums[0]) ^
                         only_if(side, side_sum(nodes, 1) ^ sums[1]) ^
                         mask_from(keys[tree * kTreeDepth + level]);
      missing = 2 * missing + static_cast<std::size_t>(!side);
      for (std::size_t node = 0; node < nodes.size(); ++node)
        nodes[node] ^= only_if(node == (missing ^ 1), mend);
    }
    std::vector<TwoBlocks> witnesses = witnesses_of(nodes);
    const TwoBlocks known = sum_of_witnesses(witnesses), &all = *next++;
    for (std::size_t leaf = 0; leaf < kLeaves; ++leaf) {
      for (const std::size_t half : {0, 1})
        witnesses[leaf][half] ^= only_if(leaf == missing, known[half] ^ all[half]);
      Block moved;
      for (std::size_t node = 0; node < kLeaves; ++node)
        moved ^= only_if(node == (leaf ^ missing), nodes[node]);
      trees.seeds.push_back(seed_of(moved));
    }
    commitment.add(bytes_in(witnesses));
    (tree < kTrees / 2 ? trees.secret.low : trees.secret.high) |= missing
                                                                  << (tree * kTreeDepth % 64);
  }
  catch_unless(same_secret(view(commitment.finish()), bytes.substr(kTreeBytes - sizeof(Digest))),
               "the OTs' seed trees fail their check", {channel.other()});
  return trees;
}

}  // namespace dofsp::ot
