#include "protocol/proof/proof.h"
#include "random/sources.h"

// The plain twin. It shares nothing with the tuned code but the field and the transcript.
namespace dofsp::proof::plain {
namespace {

using Vector = std::vector<Block>;

// The value at x of the polynomial that is 1 at the point `one`, and 0 at the other points.
Block basis_at(std::size_t points, std::size_t one, Block x) {
  Block above{1, 0}, below{1, 0};
  for (std::size_t other = 0; other < points; ++other) {
    if (other == one) continue;
    above = multiply(above, x ^ Block{other, 0});
    below = multiply(below, {one ^ other, 0});
  }
  return multiply(above, inverse(below));
}

// One for each bit of a stripe.
Vector bit_weights(Shape shape, const Challenges& challenges) {
  KeyStream stream(to_key(bytes_in(challenges)));
  Vector weights;
  for (std::size_t bit = 0; bit < 128 * shape.stripe_blocks; ++bit)
    weights.push_back(bit % 128 == 0 ? stream.block(128) : multiply(weights.back(), {2, 0}));
  return weights;
}

// The value at x of each position's polynomial, in the order of the halvings.
Vector values_at(Shape shape, Factors factors, Block x, const Vector* weights) {
  const std::size_t bits = 128 * shape.stripe_blocks;
  Vector values(2 * bits);
  for (std::size_t stripe = 0; stripe < kStripes; ++stripe) {
    const Block basis = basis_at(kStripes, stripe, x);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::size_t bit = i % (bits / 8) * 8 + i % bits / (bits / 8);
      if (bit_at(factors[i / bits], stripe * bits + bit))
        values[i] ^= weights != nullptr ? multiply(basis, (*weights)[bit]) : basis;
    }
  }
  return values;
}

// The value at x of the lines that have the lower half at 0 and the upper half at 1.
Vector lines_at(const Vector& values, Block x) {
  Vector line(values.size() / 2);
  for (std::size_t i = 0; i < line.size(); ++i)
    line[i] = values[i] ^ multiply(x, values[i] ^ values[line.size() + i]);
  return line;
}

// The coefficients of the sum of the products of those lines.
std::array<Block, 3> product_of_lines(const Vector& u, const Vector& v) {
  std::array<Block, 3> sum;
  for (std::size_t i = 0, half = u.size() / 2; i < half; ++i) {
    const Block u_slope = u[i] ^ u[half + i], v_slope = v[i] ^ v[half + i];
    sum = {sum[0] ^ multiply(u[i], v[i]),
           sum[1] ^ multiply(u[i], v_slope) ^ multiply(u_slope, v[i]),
           sum[2] ^ multiply(u_slope, v_slope)};
  }
  return sum;
}

}  // namespace

Proof prove(Shape shape, Factors left, Factors right, Transcript& transcript, Stream& with_left,
            Stream& with_right) {
  Proof proof{{}, values_in<Block>(view(transcript.draw_key()))};
  const auto share = [&](Vector message) {
    for (Block& value : message) proof.left_share.push_back(value ^= with_right.block(128));
    return proof.challenges.emplace_back(transcript.answer(message));
  };
  const Vector weights = bit_weights(shape, proof.challenges);
  Vector products;
  for (std::uint64_t point = kStripes; point < 2 * kStripes - 1; ++point) {
    const Vector u = values_at(shape, left, {point, 0}, &weights),
                 v = values_at(shape, right, {point, 0}, nullptr);
    Block& sum = products.emplace_back();
    for (std::size_t i = 0; i < u.size(); ++i) sum ^= multiply(u[i], v[i]);
  }
  Block challenge = share(products);
  Vector u = values_at(shape, left, challenge, &weights),
         v = values_at(shape, right, challenge, nullptr);
  while (u.size() > 1) {
    const std::array<Block, 3> quadratic = product_of_lines(u, v);
    challenge = share({quadratic[0], quadratic[2]});
    u = lines_at(u, challenge);
    v = lines_at(v, challenge);
  }
  const Vector masks = {with_right.block(128), with_right.block(128)};
  const std::array<Block, 3> last =
      product_of_lines({u[0], u[0] ^ with_left.block(128)}, {v[0], v[0] ^ with_right.block(128)});
  proof.left_share.insert(proof.left_share.end(), {last[1] ^ masks[0], last[2] ^ masks[1]});
  proof.challenges.push_back(transcript.answer(std::span(proof.left_share).last(2)));
  return proof;
}

Residue verify(Side side, Shape shape, Factors factors, const std::uint8_t* target,
               std::span<const Block> left_share, const Challenges& challenges,
               Stream& with_prover) {
  std::size_t read = 0, round = 2;
  const auto next = [&] {
    return side == Side::kLeft ? left_share[read++] : with_prover.block(128);
  };
  const Vector weights = bit_weights(shape, challenges);
  Block x = challenges[round++], claim;
  for (std::size_t point = 0; point < 2 * kStripes - 1; ++point) {
    Block value = point < kStripes ? Block() : next();
    for (std::size_t bit = 0; point < kStripes && bit < weights.size(); ++bit)
      value ^= bit_at(target, point * weights.size() + bit) ? weights[bit] : Block();
    claim ^= multiply(value, basis_at(2 * kStripes - 1, point, x));
  }
  Vector values = values_at(shape, factors, x, side == Side::kLeft ? &weights : nullptr);
  for (; values.size() > 1; values = lines_at(values, x)) {
    const Block constant = next(), square = next();
    x = challenges[round++];
    claim = constant ^ multiply(x, claim ^ square) ^ multiply(multiply(x, x), square);
  }
  const Block linear = next(), square = next();
  x = challenges[round];
  return {lines_at({values[0], values[0] ^ with_prover.block(128)}, x).front(),
          claim ^ multiply(x, linear) ^ multiply(multiply(x, x), square)};
}

}  // namespace dofsp::proof::plain
