#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "dofsp/options.h"
#include "input/values/decimal.h"

namespace dofsp {

/// A date, a time of day, or both. Only moments of one kind compare.
struct Moment {
  enum class Kind { kLocalDate, kZonedDate, kLocalTime, kZonedTime };
  /// How much of the calendar it names. A period is a week, a month or a quarter.
  enum class Grain { kPeriod, kDay, kTime };

  std::optional<std::int64_t> day;  ///< From 1970.
  std::int64_t minute = 0;          ///< Of the day, on the local clock.
  int second = 0;                   ///< Up to 60.
  std::string fraction;
  std::optional<int> offset;  ///< Minutes ahead of UTC.
  Grain grain = Grain::kDay;

  bool is_iso = true;  ///< In ISO 8601's extended form.
  bool short_year = false;
  /// The order of day and month that its spelling shows, as 31/01/2027 does.
  DateOrder shows = DateOrder::kDetect;
  /// The other order is another date. It was read with the day first.
  bool in_doubt = false;

  /// Reads ISO 8601 in any form, and the ways that people write dates and times.
  static std::optional<Moment> parse(std::string_view text, DateOrder order = DateOrder::kDetect);
  static std::optional<Moment> parse_iso(std::string_view text);

  [[nodiscard]] Kind kind() const;
  /// Sorts as the moments do, exactly.
  [[nodiscard]] Decimal order() const;
  /// Seconds from 1970 on the local clock, and in UTC.
  [[nodiscard]] std::int64_t wall_seconds() const {
    return 60 * (1440 * day.value_or(0) + minute) + second;
  }
  [[nodiscard]] std::int64_t utc_seconds() const {
    return wall_seconds() - 60 * offset.value_or(0);
  }
};

/// Whether text looks like a date, even one that cannot be read, such as 31/02/2024 or 3-Jan.
bool looks_like_date(std::string_view text);

}  // namespace dofsp
