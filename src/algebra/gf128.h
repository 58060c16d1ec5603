#pragma once

#include <cstddef>
#include <cstdint>

namespace dofsp {

/// An element of GF(2^128) = GF(2)[x] / (x^128 + x^7 + x^2 + x + 1). Bit i is the term x^i.
struct Block {
  std::uint64_t low = 0;
  std::uint64_t high = 0;

  friend Block operator^(Block a, Block b) { return {a.low ^ b.low, a.high ^ b.high}; }
  bool operator==(const Block&) const = default;
};

/// The sum of data[i] * factors[i] over `count` blocks, by carry-less multiplication.
Block dot_blocks(const std::uint8_t* data, const Block* factors, std::size_t count);
/// The same without that instruction.
Block dot_bitwise(const std::uint8_t* data, const Block* factors, std::size_t count);

Block multiply(Block a, Block b);

/// The product in GF(2^bits), a bit at a time and in constant time. `bits` is 128, or 1 to 4
/// for the audit, which cannot enumerate the wide field.
Block multiply_bitwise(Block a, Block b, unsigned bits);

}  // namespace dofsp
