#pragma once

#include <functional>
#include <optional>
#include <string>

#include "net/job/membership.h"

namespace dofsp::net {

/// How often a wait is looked at.
inline constexpr Duration kTick{250};

/// How a caller follows a session.
struct WaitRules {
  /// Told, from another thread, which node has kept the caller waiting, and for how long.
  std::function<void(const std::string& node, Duration waited)> waiting{};
  std::function<void(std::uint64_t done, std::uint64_t total)> progress{};
  std::optional<std::chrono::steady_clock::time_point> deadline{};

  /// Reports a wait, and throws `PeerError` if the deadline has passed.
  void look(const std::string& awaited, Duration waited) const {
    if (waited > Duration::zero() && waiting) waiting(awaited, waited);
    if (deadline && std::chrono::steady_clock::now() > *deadline)
      throw PeerError("the deadline passed while waiting for " + awaited + "; raise --deadline");
  }
};

}  // namespace dofsp::net
