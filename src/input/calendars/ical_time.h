#pragma once

#include <absl/time/civil_time.h>
#include <libical/ical.h>

#include <cstdint>

/// Between libical's times and seconds from 1970 on a clock with no zone.
namespace dofsp {

inline icaltimetype floating_time(std::int64_t wall, bool is_date) {
  const absl::CivilSecond civil = absl::CivilSecond(1970) + wall;
  if (is_date)
    return {static_cast<int>(civil.year()), civil.month(), civil.day(), 0, 0, 0, 1, 0, nullptr};
  return {static_cast<int>(civil.year()),
          civil.month(),
          civil.day(),
          civil.hour(),
          civil.minute(),
          civil.second(),
          0,
          0,
          nullptr};
}

inline std::int64_t wall_of(const icaltimetype& time) {
  return absl::CivilSecond(time.year, time.month, time.day, time.hour, time.minute, time.second) -
         absl::CivilSecond(1970);
}

}  // namespace dofsp
