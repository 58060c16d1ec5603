#include "algebra/bit_kernels.h"
#include "algebra/block_pairs.h"
#include "protocol/proof/proof.h"
#include "protocol/proof/stripes.h"
#include "protocol/proof/tables.h"

namespace dofsp::proof {
namespace {

// For each point past the stripes' own, what each two stripes add to the product there.
const std::vector<std::vector<Block>>& pair_bases() {
  static const auto all = [] {
    std::vector<std::vector<Block>> bases;
    for (std::uint64_t point = kStripes; point < kPoints; ++point) {
      const std::vector<Block> basis = lagrange(kStripes, {point, 0});
      std::vector<Block>& pairs = bases.emplace_back();
      for (std::size_t s = 0; s < kStripes; ++s) {
        for (std::size_t t = s; t < kStripes; ++t) pairs.push_back(multiply(basis[s], basis[t]));
      }
    }
    return bases;
  }();
  return all;
}

// A block's bits weigh x^k, so 128 weighted products of bits are one AND, read as a field element.
std::vector<Block> first_round(Shape shape, Factors left, Factors right,
                               const std::vector<Block>& weights) {
  const std::size_t stripe = shape.bytes() / kStripes;
  const Bytes zeros(stripe, '\0');
  std::vector<Block> ands(shape.stripe_blocks), pairs, values;
  for (std::size_t s = 0; s < shape.bytes(); s += stripe) {
    for (std::size_t t = s; t < shape.bytes(); t += stripe) {
      sum_of_ands({left[0] + s, left[1] + s, s == t ? raw(zeros) : left[0] + t,
                   s == t ? raw(zeros) : left[1] + t},
                  {right[0] + t, right[1] + t, right[0] + s, right[1] + s}, ands.data(),
                  ands.size());
      pairs.push_back(dot_blocks(ands.data(), weights.data(), ands.size()));
    }
  }
  for (const std::vector<Block>& basis : pair_bases())
    values.push_back(dot_blocks(pairs.data(), basis.data(), pairs.size()));
  return values;
}

// Each bit's polynomial at the challenge: by factor, then by bit of a byte, and then by byte.
void evaluate_bits(Shape shape, Factors factors, const std::array<ByteSums, 4>& sums,
                   std::vector<Block>& values) {
  const std::size_t stripe = shape.bytes() / kStripes, band = 8 * stripe;
  Bytes turned(shape.bytes(), '\0');
  values.resize(2 * band);
  Block* out = values.data();
  for (const std::uint8_t* factor : factors) {
    std::uint8_t* rows = raw(turned);
    for (std::size_t at = 0; at < shape.bytes(); at += band)
      stripes_to_bytes(factor + at, stripe, rows + at);
    for (std::size_t i = 0; i < band; ++i)
      whole(*out++) = whole(sums[0][rows[i]]) ^ whole(sums[1][rows[band + i]]) ^
                      whole(sums[2][rows[2 * band + i]]) ^ whole(sums[3][rows[3 * band + i]]);
  }
}

void apply_weights(const std::vector<Block>& weights, std::vector<Block>& values) {
  const std::size_t stripe = 16 * weights.size();
  std::vector<Block> by_byte;
  by_byte.reserve(stripe);
  for (Block weight : weights) {
    for (std::size_t bit = 0; bit < 128; ++bit, weight = times_x(weight)) {
      if (bit % 8 == 0) by_byte.push_back(weight);
    }
  }
  for (std::size_t bit = 0; bit < 8; ++bit) {
    for (const std::size_t factor : {0, 1})
      multiply_each(&values[(8 * factor + bit) * stripe], by_byte.data(), stripe);
    for (Block& weight : by_byte) weight = times_x(weight);
  }
}

// The upper half becomes the slope of the lines through both halves.
void take_slopes(Block* values, std::size_t half) {
  auto* bytes = reinterpret_cast<std::uint8_t*>(values);
  xor_bytes(bytes + half * sizeof(Block), bytes + half * sizeof(Block), bytes,
            half * sizeof(Block));
}

}  // namespace

Proof Prover::prove(Shape shape, Factors left, Factors right, Transcript& transcript,
                    Stream& with_left, Stream& with_right) {
  Proof proof{{}, values_in<Block>(view(transcript.draw_key()))};
  const std::vector<Block> masks = values_in<Block>(with_right.bits(128 * shape.proof_blocks()));
  const auto share = [&](const std::vector<Block>& values) {
    for (const Block value : values)
      proof.left_share.push_back(value ^ masks[proof.left_share.size()]);
    return proof.challenges.emplace_back(
        transcript.answer(std::span(proof.left_share).last(values.size())));
  };

  const std::vector<Block> weights = weights_from(shape, proof.challenges);
  const std::vector<Block> basis =
      lagrange(kStripes, share(first_round(shape, left, right, weights)));
  std::array<ByteSums, 4> sums;
  for (std::size_t band = 0; band < sums.size(); ++band) fill_sums(&basis[8 * band], sums[band]);
  evaluate_bits(shape, left, sums, left_);
  apply_weights(weights, left_);
  evaluate_bits(shape, right, sums, right_);

  Block *u = left_.data(), *v = right_.data();
  for (std::size_t half = left_.size() / 2; half > 0; half /= 2) {
    take_slopes(u, half);
    take_slopes(v, half);
    const Block challenge = share({dot_blocks(u, v, half), dot_blocks(u + half, v + half, half)});
    add_multiples(u, challenge, u + half, half);
    add_multiples(v, challenge, v + half, half);
  }
  const Block left_slope = with_left.block(128), right_slope = with_right.block(128);
  share({multiply(*u, right_slope) ^ multiply(left_slope, *v), multiply(left_slope, right_slope)});
  return proof;
}

}  // namespace dofsp::proof
