#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace dofsp {

static_assert(std::endian::native == std::endian::little, "bit vectors assume little-endian words");

/// A string, so that a message's body moves into and out of Protocol Buffers without a copy.
using Bytes = std::string;

inline std::uint8_t* raw(Bytes& bytes) { return reinterpret_cast<std::uint8_t*>(bytes.data()); }
inline const std::uint8_t* raw(const Bytes& bytes) {
  return reinterpret_cast<const std::uint8_t*>(bytes.data());
}

/// The bytes of plain values, and the way back.
template <typename Values>
std::string_view bytes_in(const Values& values) {
  return {reinterpret_cast<const char*>(std::data(values)),
          std::size(values) * sizeof(*std::data(values))};
}
template <typename Value>
std::vector<Value> values_in(std::string_view bytes) {
  std::vector<Value> values(bytes.size() / sizeof(Value));
  bytes.copy(reinterpret_cast<char*>(values.data()), values.size() * sizeof(Value));
  return values;
}

constexpr std::uint64_t ceil_div(std::uint64_t a, std::uint64_t b) { return (a + b - 1) / b; }
constexpr std::size_t bytes_for(std::uint64_t bits) { return ceil_div(bits, 8); }

/// Zeroes the bits past `bits` in the last byte.
inline void clear_tail(std::uint8_t* data, std::uint64_t bits) {
  if (bits % 8 != 0) data[bits / 8] &= static_cast<std::uint8_t>((1U << (bits % 8)) - 1);
}

inline bool bit_at(const std::uint8_t* data, std::uint64_t index) {
  return ((data[index / 8] >> (index % 8)) & 1) != 0;
}

}  // namespace dofsp
