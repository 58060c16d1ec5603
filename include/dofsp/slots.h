#pragma once

#include <array>
#include <chrono>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace dofsp {

struct SlotOptions {
  std::chrono::sys_days from{};
  std::chrono::sys_days to{};  ///< The last day, which is included.
  std::array<bool, 7> days{true, true, true, true, true, true, true};  ///< From Monday.
  /// Each from one time of day to another, on the zone's clock. One may run past midnight.
  std::vector<std::pair<std::chrono::minutes, std::chrono::minutes>> hours{
      {std::chrono::hours(9), std::chrono::hours(17)}};
  std::chrono::minutes length{60};
  std::optional<std::chrono::minutes> every{};  ///< By default, the length.
  std::string zone = "UTC";                     ///< Such as Europe/Berlin, or +01:00.
};

/// A catalog of meeting slots as CSV, with the columns `start` and `end`, earliest first. A slot
/// lasts its length in real time, also across a change of daylight saving. Throws `InputError`.
std::string make_slots(const SlotOptions& options);

}  // namespace dofsp
