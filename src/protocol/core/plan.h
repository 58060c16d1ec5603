#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "circuit/circuit.h"
#include "problem/criteria.h"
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
  std::uint64_t slab_bits = 1 << 24;      ///< Of all the wires that equals have under way.
  std::uint64_t window_growth = 2;
  std::uint64_t largest_window = UINT64_MAX;
  std::uint64_t chunks_in_flight = 4;  ///< The most that the leader deals ahead, under shares.
  std::size_t batches_in_flight = 8;   ///< Of OTs, that may wait for their challenge.
};

/// What a node queues from one sender. A scheme lets less than that wait unread on a link whose
/// reader it also writes to.
inline constexpr std::uint64_t kMostQueuedBytes = 16 << 20;

/// Everything public about one run. Every node has the same plan.
struct Plan {
  Layout layout;
  const Levels* levels = nullptr;
  Request request{};
  bool seeded = true;  ///< Whether a share that is pure randomness travels as its seed.
  bool as_published = false;
  Tuning tuning{};
  bool brisk = false;                        ///< Whether `make_brisk` has changed that.
  std::uint32_t field = 0;                   ///< q, in the paper's schemes.
  Criteria criteria{};                       ///< What bears on this operation.
  unsigned planes = 1;                       ///< Of a party's input, whatever the operation.
  std::vector<std::size_t> absent{};         ///< The parties that have not answered, ascending.
  std::shared_ptr<const Circuit> circuit{};  ///< Of the criteria, in a scheme that has gates.

  [[nodiscard]] std::uint64_t items() const { return levels->items(); }
  [[nodiscard]] Operation operation() const { return request.operation; }
  [[nodiscard]] std::size_t answered() const { return layout.parties() - absent.size(); }
  [[nodiscard]] std::uint64_t input_size() const { return input_bits(items(), planes); }
  [[nodiscard]] unsigned key_bits() const {
    return circuit ? static_cast<unsigned>(circuit->outputs.size() - 1) : 0;
  }
  /// Whether `solve` does more than find one level. It then opens even a level of one item.
  [[nodiscard]] bool finds_groups() const { return criteria.top > 0 || key_bits() > 0; }
  [[nodiscard]] std::uint64_t most_groups() const {
    return std::clamp<std::uint64_t>(criteria.top, 1, items());
  }
};

/// A stream of common randomness, and who knows it. The leader never does.
struct Secret {
  StreamId id;
  std::vector<NodeId> members;  ///< Ascending.
  std::uint64_t bytes = 0;      ///< The most that one run draws.
};

}  // namespace dofsp
