#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "algebra/bytes.h"

namespace dofsp {

/// The least prime above `n`, for n up to 2^31.
std::uint32_t prime_above(std::uint64_t n);

/// The bits that a symbol of F_q takes on the wire.
constexpr unsigned symbol_bits(std::uint32_t q) {
  return static_cast<unsigned>(std::bit_width(q - 1));
}

/// A vector over F_q, in the narrowest lanes that hold q. `bits` always has a bit a symbol.
class Symbols {
 public:
  /// All zero.
  Symbols(std::uint32_t q, std::size_t size);
  /// Nothing if the size is wrong or a symbol is not below q.
  static std::optional<Symbols> unpack(std::uint32_t q, std::size_t size, const Bytes& packed);

  [[nodiscard]] std::uint32_t q() const { return q_; }
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::uint32_t at(std::size_t index) const;
  void set(std::size_t index, std::uint32_t value);
  void truncate(std::size_t size);

  /// The dot product with a set.
  [[nodiscard]] std::uint32_t dot(const std::uint8_t* bits) const;
  /// Multiplies by a set, item by item, and adds `mask`.
  void keep_and_add(const std::uint8_t* bits, const Symbols& mask);
  /// Adds a set, read as a vector of 0 and 1.
  void add(const std::uint8_t* bits);
  [[nodiscard]] Bytes pack() const;

  /// Calls `function` with the vector of lanes.
  template <typename Function>
  void visit(Function function) {
    std::visit(function, lanes_);
  }

 private:
  std::uint32_t q_;
  std::variant<std::vector<std::uint8_t>, std::vector<std::uint16_t>, std::vector<std::uint32_t>>
      lanes_;
};

}  // namespace dofsp
