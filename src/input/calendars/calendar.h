#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "text/text.h"

namespace dofsp {

/// In seconds from 1970. The end is not part of it.
struct Interval {
  std::int64_t begin = 0;
  std::int64_t end = 0;

  auto operator<=>(const Interval&) const = default;
};

struct BusyTimes {
  std::vector<Interval> zoned;  ///< In UTC.
  std::vector<Interval>
      floating;  ///< On whatever clock the slot is: all-day events, and times with no zone.
  std::optional<Interval> covered;  ///< What a file of free and busy times says that it is about.
};

/// The busy times of an .ics file that are in or near `span`. Throws `InputError`, and never quotes
/// the file.
BusyTimes read_calendar(const Text& text, Interval span, const Reporter& report);

}  // namespace dofsp
