#include "algebra/block_pairs.h"
#include "protocol/proof/proof.h"
#include "protocol/proof/tables.h"

namespace dofsp::proof {
namespace {

// What each entry counts for after these halvings, of which the first goes by the highest bit.
std::vector<Block> folded_weights(std::span<const Block> challenges) {
  std::vector<Block> weights = {{1, 0}};
  for (auto challenge = challenges.rbegin(); challenge != challenges.rend(); ++challenge) {
    const std::size_t half = weights.size();
    weights.resize(2 * half);
    add_multiples(&weights[half], *challenge, weights.data(), half);
    for (std::size_t i = 0; i < half; ++i) weights[i] ^= weights[half + i];
  }
  return weights;
}

// All the rounds are linear in a verifier's bits, so it goes straight to the last value.
Block fold_factors(Side side, Shape shape, Factors factors, const std::vector<Block>& weights,
                   std::span<const Block> rounds) {
  const std::span<const Block> halvings = rounds.subspan(1, shape.halvings());
  const std::vector<Block> by_factor = folded_weights(halvings.first(1)),
                           by_bit = folded_weights(halvings.subspan(1, 3)),
                           by_byte = folded_weights(halvings.last(4)),
                           by_stripe = lagrange(kStripes, rounds.front());
  std::vector<Block> by_block = folded_weights(halvings.subspan(4, halvings.size() - 8));
  std::vector<Block> in_block(128), powers(128, {1, 0});
  for (std::size_t byte = 0; byte < 16; ++byte)
    add_multiples(&in_block[8 * byte], by_byte[byte], by_bit.data(), 8);
  if (side == Side::kLeft) {
    for (std::size_t bit = 1; bit < 128; ++bit) powers[bit] = times_x(powers[bit - 1]);
    multiply_each(in_block.data(), powers.data(), 128);
    multiply_each(by_block.data(), weights.data(), by_block.size());
  }
  std::vector<ByteSums> sums(16);
  for (std::size_t byte = 0; byte < 16; ++byte) fill_sums(&in_block[8 * byte], sums[byte]);

  std::array<Block, 2> totals;
  std::vector<Block> blocks(shape.stripe_blocks), stripes(kStripes);
  for (std::size_t factor = 0; factor < 2; ++factor) {
    const std::uint8_t* bytes = factors[factor];
    for (Block& stripe : stripes) {
      for (Block& block : blocks) {
        WholeBlock sum{};
#pragma GCC unroll 16
        for (const ByteSums& table : std::span<const ByteSums, 16>(sums))
          sum ^= whole(table[*bytes++]);
        whole(block) = sum;
      }
      stripe = dot_blocks(blocks.data(), by_block.data(), blocks.size());
    }
    totals[factor] = dot_blocks(stripes.data(), by_stripe.data(), kStripes);
  }
  return dot_blocks(totals.data(), by_factor.data(), 2);
}

}  // namespace

Challenges challenges_for(Shape shape, std::span<const Block> left_share, Transcript& transcript) {
  Challenges challenges = values_in<Block>(view(transcript.draw_key()));
  challenges.push_back(transcript.answer(left_share.first(kStripes - 1)));
  for (std::size_t at = kStripes - 1; at < shape.proof_blocks(); at += 2)
    challenges.push_back(transcript.answer(left_share.subspan(at, 2)));
  return challenges;
}

// The prover sends only what the claim so far leaves open, so a false claim stays false to the end.
Residue verify(Side side, Shape shape, Factors factors, const std::uint8_t* target,
               std::span<const Block> left_share, const Challenges& challenges,
               Stream& with_prover) {
  const std::vector<Block> share =
      side == Side::kLeft ? std::vector(left_share.begin(), left_share.end())
                          : values_in<Block>(with_prover.bits(128 * shape.proof_blocks()));
  const std::vector<Block> weights = weights_from(shape, challenges);
  const std::span<const Block> rounds = std::span(challenges).subspan(2);
  std::vector<Block> values;
  for (std::size_t at = 0; at < shape.bytes(); at += shape.bytes() / kStripes)
    values.push_back(dot_blocks(target + at, weights.data(), weights.size()));
  auto next = share.begin() + kStripes - 1;
  values.insert(values.end(), share.begin(), next);
  Block claim = dot_blocks(values.data(), lagrange(kPoints, rounds.front()).data(), kPoints);
  const auto quadratic = [](Block x, Block c0, Block c1, Block c2) {
    return c0 ^ multiply(x, c1 ^ multiply(x, c2));
  };
  // A halving's values at 0 and 1 add up to the claim. The last round's value at 0 is the claim.
  for (const Block challenge : rounds.subspan(1, shape.halvings())) {
    claim = quadratic(challenge, next[0], claim ^ next[1], next[1]);
    next += 2;
  }
  return {fold_factors(side, shape, factors, weights, rounds) ^
              multiply(rounds.back(), with_prover.block(128)),
          quadratic(rounds.back(), claim, next[0], next[1])};
}

}  // namespace dofsp::proof
