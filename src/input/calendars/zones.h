#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>

#include "input/calendars/components.h"

struct _icaltimezone;  // NOLINT(bugprone-reserved-identifier): libical's name

namespace dofsp {

/// Turns seconds from 1970 on a zone's clock into seconds in UTC. A time that the clocks skip or
/// repeat has the offset from before the change.
using Zone = std::function<std::int64_t(std::int64_t wall)>;

/// The zones that a calendar's times may name.
class Zones {
 public:
  explicit Zones(const Text& text);

  /// By the system's data if it knows the name, and else by the file's VTIMEZONE or as Windows
  /// names zones. None if all fail. `coded` is as `for_each_component` leaves it.
  const Zone* find(const std::string& coded);

 private:
  std::map<std::string, std::shared_ptr<_icaltimezone>> defined_;
  std::map<std::string, Zone> found_;
};

}  // namespace dofsp
