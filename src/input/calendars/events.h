#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/calendars/zones.h"

namespace dofsp {

inline constexpr std::int64_t kDaySeconds = 86'400;

/// A time as a calendar gives it.
struct ClockTime {
  std::int64_t wall = 0;       ///< Seconds from 1970 on its own clock.
  const Zone* zone = nullptr;  ///< None for a date, and for a time with no zone.
  bool is_date = false;

  /// In UTC if it has a zone, and else as it is.
  [[nodiscard]] std::int64_t instant() const { return zone == nullptr ? wall : (*zone)(wall); }
};

/// Days follow the clock across a change of daylight saving, and seconds do not.
struct Length {
  std::int64_t days = 0;
  std::int64_t seconds = 0;
};

/// When one VEVENT is. A period of a VFREEBUSY is one too.
struct Event {
  std::size_t offset = 0;
  std::string uid;
  int sequence = 0;
  bool busy = true;
  ClockTime start;
  Length length;
  std::vector<std::string> rules;
  std::vector<std::pair<ClockTime, Length>> extra;
  std::vector<ClockTime> excluded;
  std::optional<ClockTime> replaces;  ///< The instance of its series that it moves.
  bool and_later = false;             ///< It moves the later ones too.
};

struct Events {
  std::vector<Event> all;
  std::optional<std::pair<std::int64_t, std::int64_t>> covered;
  std::optional<std::size_t> reversed;  ///< The offset of the first that ends before it begins.
};

/// Throws `InputError`.
Events read_events(const Text& text, Zones& zones, const Reporter& report);

}  // namespace dofsp
