#pragma once

#include <cstdint>
#include <vector>

#include "problem/levels.h"
#include "problem/outcome.h"
#include "protocol/core/layout.h"
#include "random/coins.h"

namespace dofsp {

/// Sizes that are part of the wire protocol. Tests and the audit shrink them.
struct Tuning {
  std::uint64_t first_window = 1 << 20;   ///< Items.
  std::uint64_t chunk_bits = 1 << 19;     ///< A multiple of 8. A chunk and its set stay in L2.
  std::uint64_t chunk_symbols = 1 << 16;  ///< A multiple of 8.
  std::uint64_t fan_out = 256;            ///< The ways of one search round.
  unsigned test_bits = 128;               ///< The tests' field. A narrow one must hold K bits.
};

/// The most that a scheme lets wait unread on a link whose reader it also writes to.
inline constexpr std::uint64_t kBytesInFlight = 8 << 20;

/// Everything public about one run. Every node has the same plan.
struct Plan {
  Layout layout;
  const Levels* levels = nullptr;
  Request request{};
  bool seeded = true;  ///< Whether a share that is pure randomness travels as its seed.
  bool as_published = false;
  Tuning tuning{};
  std::uint32_t field = 0;  ///< q, in the paper's schemes.

  [[nodiscard]] std::uint64_t items() const { return levels->items(); }
  [[nodiscard]] Operation operation() const { return request.operation; }
};

/// A stream of common randomness, and who knows it. The leader never does.
struct Secret {
  StreamId id;
  std::vector<NodeId> members;  ///< Ascending.
  std::uint64_t bytes = 0;      ///< The most that one run draws.
};

}  // namespace dofsp
