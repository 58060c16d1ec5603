#include "input/values/decimal.h"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "text/unicode.h"

namespace dofsp {
namespace {

constexpr std::size_t kKeyDigits = 16;  // in 54 bits, under 9 of exponent and 1 of sign
constexpr std::int64_t kKeyExponent = 254;

bool take(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && is_digit(text[count])) ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

bool take_sign(std::string_view& text) {
  if (take(text, "-") || take(text, "\u2212")) return true;
  take(text, "+");
  return false;
}

// Reads the groups after the first, as in 1,234,567 or 12,34,567. The last has three digits.
bool take_groups(std::string_view& text, char mark, std::string& digits) {
  const std::array<std::string_view, 7> separators = {
      mark == '.' ? "," : ".", " ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"};
  for (const std::string_view separator : separators) {
    if (!text.starts_with(separator)) continue;
    if (digits.empty() || digits.size() > 3 || digits.front() == '0') return false;
    std::string_view group;
    while (take(text, separator)) {
      group = take_digits(text);
      if (group.size() != 2 && group.size() != 3) return false;
      digits += group;
    }
    return group.size() == 3;
  }
  return true;
}

}  // namespace

std::optional<Decimal> Decimal::parse(std::string_view text, char mark) {
  Decimal value;
  value.negative = take_sign(text);
  value.digits = take_digits(text);
  if (!text.empty() && text.front() != mark && !take_groups(text, mark, value.digits)) {
    return std::nullopt;
  }
  value.exponent = static_cast<std::int64_t>(value.digits.size());
  if (take(text, {&mark, 1})) value.digits += take_digits(text);
  if (value.digits.empty()) return std::nullopt;
  if (take(text, "e") || take(text, "E")) {
    const bool negative = take_sign(text);
    const std::string_view digits = take_digits(text);
    std::int32_t power = 0;
    if (std::from_chars(digits.begin(), digits.end(), power).ec != std::errc()) return std::nullopt;
    value.exponent += negative ? -power : power;
  }
  if (!text.empty()) return std::nullopt;
  while (!value.digits.empty() && value.digits.back() == '0') value.digits.pop_back();
  if (value.digits.empty()) return Decimal{};
  if (value.digits.front() == '0') {
    const std::size_t zeros = value.digits.find_first_not_of('0');
    value.digits.erase(0, zeros);
    value.exponent -= static_cast<std::int64_t>(zeros);
  }
  return value;
}

std::optional<std::uint64_t> Decimal::short_key(std::string_view text) {
  static constexpr auto kPowers = [] {
    std::array<std::uint64_t, kKeyDigits + 1> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers.at(i) = 10 * powers.at(i - 1);
    return powers;
  }();
  if (text.empty() || text.size() > kKeyDigits || !is_digit(text.front())) return std::nullopt;
  std::uint64_t whole = 0;
  std::size_t digits = 0;
  std::optional<std::size_t> places;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (is_digit(text[at])) {
      whole = 10 * whole + static_cast<std::uint64_t>(text[at] - '0');
      digits += whole > 0 ? 1 : 0;
    } else if (text[at] != '.' || std::exchange(places, text.size() - at - 1)) {
      return std::nullopt;
    }
  }
  if (whole == 0) return Decimal().key();
  const std::uint64_t exponent = std::uint64_t{kKeyExponent + 1} + digits - places.value_or(0);
  return (std::uint64_t{1} << 63) + (exponent << 54 | whole * kPowers.at(kKeyDigits - digits));
}

std::uint64_t Decimal::key() const {
  constexpr std::uint64_t kZero = std::uint64_t{1} << 63;
  if (digits.empty()) return kZero;
  std::uint64_t magnitude = exponent < 0 ? 1 : kZero - 1;
  if (std::abs(exponent) <= kKeyExponent) {
    std::uint64_t mantissa = 0;
    for (std::size_t i = 0; i < kKeyDigits; ++i) {
      mantissa = mantissa * 10 + (i < digits.size() ? static_cast<unsigned>(digits[i] - '0') : 0);
    }
    magnitude = static_cast<std::uint64_t>(exponent + kKeyExponent + 1) << 54 | mantissa;
  }
  return negative ? kZero - magnitude : kZero + magnitude;
}

bool Decimal::key_is_exact() const {
  return digits.size() <= kKeyDigits && std::abs(exponent) <= kKeyExponent;
}

double Decimal::to_double() const {
  const std::string text = fmt::format("0.{}0e{}", digits, exponent);
  double value = exponent > 0 ? HUGE_VAL : 0;  // what stays if the value is out of range
  std::from_chars(text.data(), text.data() + text.size(), value);
  return negative ? -value : value;
}

std::strong_ordering Decimal::operator<=>(const Decimal& other) const {
  const auto sign = [](const Decimal& d) { return d.digits.empty() ? 0 : d.negative ? -1 : 1; };
  if (sign(*this) != sign(other)) return sign(*this) <=> sign(other);
  const Decimal& a = negative ? other : *this;
  const Decimal& b = negative ? *this : other;
  return a.exponent != b.exponent ? a.exponent <=> b.exponent : a.digits <=> b.digits;
}

}  // namespace dofsp
