#pragma once

#include <functional>
#include <optional>
#include <string>

#include "net/site.h"

namespace dofsp::net {

/// How a caller follows a session.
struct Watch {
  /// Told, from another thread, which node has kept the caller waiting, and for how long.
  std::function<void(const std::string& node, Duration waited)> waiting{};
  std::function<void(std::uint64_t done, std::uint64_t total)> progress{};
  std::optional<Duration> deadline{};  ///< For the whole session.
};

}  // namespace dofsp::net
