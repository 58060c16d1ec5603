#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

/// SIMD loops over `size` bytes, chosen for the processor at run time. `out` may equal an input.
namespace dofsp {

/// out = a & b
void and_bytes(std::uint8_t* out, const std::uint8_t* a, const std::uint8_t* b, std::size_t size);
/// out = a ^ b
void xor_bytes(std::uint8_t* out, const std::uint8_t* a, const std::uint8_t* b, std::size_t size);
/// What one holder has of a Beaver AND gate. The two halves of d, and of e, XOR to the whole.
struct Gate {
  const std::uint8_t* a;
  const std::uint8_t* b;
  std::array<const std::uint8_t*, 2> d;
  std::array<const std::uint8_t*, 2> e;
  bool first;  ///< One of the two holders adds the public term.
};
/// c ^= (d & b) ^ (e & a), and for the first holder ^ (d & e).
void finish_gate(std::uint8_t* c, const Gate& gate, std::size_t size);
/// Copies `bits` bits from bit `first` of `in` to the start of `out`, and zeroes the last byte's
/// spare bits.
void copy_bits(std::uint8_t* out, const std::uint8_t* in, std::uint64_t first, std::uint64_t bits);
/// As `copy_bits`, but to bit `at` of `out`, from which on it is zero.
void append_bits(std::uint8_t* out, std::uint64_t at, const std::uint8_t* in, std::uint64_t first,
                 std::uint64_t bits);

/// Bit i of `out` says whether `in[i]` is not 0. The last byte's spare bits are zero.
void pack_bytes(std::uint8_t* out, const std::uint8_t* in, std::size_t size);

std::uint64_t count_ones(const std::uint8_t* data, std::size_t size);

}  // namespace dofsp
