#pragma once

#include <cstddef>
#include <cstdint>

/// SIMD loops over symbols of F_q, in lanes `T` of 8, 16 or 32 bits. `bits` has a bit a symbol.
namespace dofsp {

/// The integer sum of the symbols whose bit is 1: a dot product with a set, before reduction.
template <typename T>
std::uint64_t masked_sum(const T* symbols, const std::uint8_t* bits, std::size_t size);

/// out = (bit ? a : 0) + b, modulo q. `out` may equal an input.
template <typename T>
void masked_add(T* out, const T* a, const std::uint8_t* bits, const T* b, T q, std::size_t size);

/// The largest symbol, or 0.
template <typename T>
T largest_symbol(const T* symbols, std::size_t size);

}  // namespace dofsp
