#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace dofsp {

/// An exact decimal number: 0.digits * 10^exponent. Equal values have equal members.
struct Decimal {
  bool negative = false;
  std::int64_t exponent = 0;
  std::string digits;  ///< No zero leads or trails. Empty for 0.

  /// Reads a sign, digits, a fraction after `mark` ('.' or ',') and an exponent. The whole part
  /// may be grouped in threes by the other mark, by spaces or by apostrophes.
  static std::optional<Decimal> parse(std::string_view text, char mark = '.');

  /// A number that sorts as the value does. Different values share one only if `key_is_exact`
  /// is false for one of them.
  [[nodiscard]] std::uint64_t key() const;
  [[nodiscard]] bool key_is_exact() const;
  /// The exact key of up to 16 characters that are digits and one point. Most scores are such, and
  /// this builds no string.
  static std::optional<std::uint64_t> short_key(std::string_view text);
  /// The nearest double; infinite past its range.
  [[nodiscard]] double to_double() const;

  bool operator==(const Decimal&) const = default;
  std::strong_ordering operator<=>(const Decimal& other) const;
};

}  // namespace dofsp
