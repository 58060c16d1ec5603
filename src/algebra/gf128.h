#pragma once

#include <cstddef>
#include <cstdint>

namespace dofsp {

/// An element of GF(2^128) = GF(2)[x] / (x^128 + x^7 + x^2 + x + 1). Bit i is the term x^i.
struct Block {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  friend Block operator^(Block a, Block b) { return {a.low ^ b.low, a.high ^ b.high}; }
  Block& operator^=(Block other) { return *this = *this ^ other; }
  bool operator==(const Block&) const = default;
};

/// The sum of data[i] * factors[i] over `count` blocks, by carry-less multiplication.
Block dot_blocks(const std::uint8_t* data, const Block* factors, std::size_t count);
inline Block dot_blocks(const Block* data, const Block* factors, std::size_t count) {
  return dot_blocks(reinterpret_cast<const std::uint8_t*>(data), factors, count);
}
/// The same without that instruction.
Block dot_bitwise(const std::uint8_t* data, const Block* factors, std::size_t count);

Block multiply(Block a, Block b);
/// values[i] *= factors[i]
void multiply_each(Block* values, const Block* factors, std::size_t count);
/// sums[i] += factor * values[i]
void add_multiples(Block* sums, Block factor, const Block* values, std::size_t count);
inline Block times_x(Block a) {
  return {a.low << 1 ^ (0x87 & (0 - (a.high >> 63))), a.high << 1 | a.low >> 63};
}
/// Of a non-zero element.
Block inverse(Block a);

/// The product in GF(2^bits), a bit at a time and in constant time. `bits` is 128, or 1 to 4
/// for the audit, which cannot enumerate the wide field.
Block multiply_bitwise(Block a, Block b, unsigned bits);

}  // namespace dofsp
