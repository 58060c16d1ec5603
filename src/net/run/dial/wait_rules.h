#pragma once

#include <functional>
#include <optional>
#include <stop_token>
#include <string>

#include "dofsp/client.h"
#include "net/job/membership.h"

namespace dofsp::net {

/// How often a wait is looked at.
inline constexpr Duration kTick{250};

/// When a caller gives up on a wait, and how it follows one.
struct WaitRules {
  /// Told, from another thread, which node has kept the caller waiting, and for how long.
  std::function<void(const std::string& node, Duration waited)> waiting{};
  std::function<void(std::uint64_t done, std::uint64_t total)> progress{};
  std::optional<std::chrono::steady_clock::time_point> deadline{};

  std::stop_token stop{};

  /// Reports a wait. Throws `Cancelled` after a stop, and `PeerError` after the deadline.
  void look(const std::string& awaited, Duration waited = {}) const {
    if (stop.stop_requested()) throw Cancelled("the call was cancelled");
    if (waited > Duration::zero() && waiting) waiting(awaited, waited);
    if (deadline && std::chrono::steady_clock::now() > *deadline)
      throw PeerError("the deadline passed while waiting for " + awaited + "; raise --deadline");
  }
};

}  // namespace dofsp::net
