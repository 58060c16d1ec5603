#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "input/values/decimal.h"

namespace dofsp {

/// A number's text, apart from what stands round it, as in "($4.50)", "12 GB" or "125 p".
struct Amount {
  std::string_view number;
  std::string_view symbol{};  ///< A currency or a percent sign, before or after it.
  std::string_view suffix{};  ///< A unit, a flag, or both.
  bool negated = false;

  static Amount split(std::string_view text);
  /// The two ends of "10-20" or "$5 to $8". The first gets the second's unit, if it has none.
  static std::optional<std::pair<Amount, Amount>> split_range(std::string_view text);

  /// Whether `number` is one, under either decimal mark.
  [[nodiscard]] bool has_number() const {
    return Decimal::parse(number, '.') || Decimal::parse(number, ',');
  }
  /// Its symbol and suffix, in a form that is equal for "1 seat" and "2 Seats".
  [[nodiscard]] std::string unit(bool without_flag) const;
};

/// A unit that converts to the others of its family.
struct KnownUnit {
  std::string_view family;
  std::uint64_t factor;
  std::uint64_t binary_factor;  ///< A kilobyte is 1024 bytes to some.
};
std::optional<KnownUnit> known_unit(std::string_view suffix);

Decimal times(Decimal value, std::uint64_t factor);

/// Whether a lone number such as 1,234 is in doubt. Among `semicolons`, so is 1.234.
bool may_group_thousands(std::string_view number, bool semicolons);

/// Whether a cell is blank, or says that it has no value, as N/A does.
bool is_missing(std::string_view trimmed);

}  // namespace dofsp
