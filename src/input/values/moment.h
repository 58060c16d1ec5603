#pragma once

#include <optional>
#include <string_view>

#include "input/values/decimal.h"

namespace dofsp {

/// An ISO 8601 date, time, or both. Only moments of one kind compare.
struct Moment {
  enum class Kind { kLocalDate, kZonedDate, kLocalTime, kZonedTime };

  Kind kind{};
  Decimal order;  ///< Sorts as the moments do, exactly.

  static std::optional<Moment> parse(std::string_view text);
};

/// Whether text looks like a date in some other spelling, such as 01/02/2024 or 3-Jan.
bool looks_like_date(std::string_view text);

}  // namespace dofsp
