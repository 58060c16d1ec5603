#pragma once

#include <cstddef>
#include <cstdint>

/// SIMD loops over `size` bytes, chosen for the processor at run time. `out` may equal an input.
namespace dofsp {

/// out = a & b
void and_bytes(std::uint8_t* out, const std::uint8_t* a, const std::uint8_t* b, std::size_t size);
/// out = a ^ b
void xor_bytes(std::uint8_t* out, const std::uint8_t* a, const std::uint8_t* b, std::size_t size);
/// out ^= a & b
void xor_and_bytes(std::uint8_t* out, const std::uint8_t* a, const std::uint8_t* b,
                   std::size_t size);
/// Copies `bits` bits from bit `first` of `in` to the start of `out`, and zeroes the last byte's
/// spare bits.
void copy_bits(std::uint8_t* out, const std::uint8_t* in, std::uint64_t first, std::uint64_t bits);
std::uint64_t count_ones(const std::uint8_t* data, std::size_t size);

}  // namespace dofsp
