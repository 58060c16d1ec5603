#pragma once

#include <absl/time/time.h>

#include <optional>
#include <string>

namespace dofsp {

/// A zone of the system's data, such as Europe/Berlin. The name is never taken for a path.
inline std::optional<absl::TimeZone> named_zone(const std::string& name) {
  constexpr const char* kAllowed =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789/_+-";
  absl::TimeZone zone;
  if (name.empty() || name.size() > 64 || name[0] < 'A' || name[0] > 'Z' ||
      name.find_first_not_of(kAllowed) != name.npos || !absl::LoadTimeZone(name, &zone))
    return std::nullopt;
  return zone;
}

}  // namespace dofsp
