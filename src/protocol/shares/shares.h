#pragma once

#include <algorithm>
#include <array>
#include <memory>

#include "protocol/core/node.h"
#include "protocol/core/plan.h"

/// The scheme with no replicas: two holders run the question's circuit on the parties' XOR-shared
/// inputs, with Beaver triples that the leader deals.
namespace dofsp::shares {

Outcome lead(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers);
std::unique_ptr<Node> make_holder(const Plan& plan, NodeId self, const Holdings& holdings,
                                  Coins& coins);

/// The streams that the leader deals. The first holder gets all four. The second gets a and b,
/// and the rest of the leader's set and of a & b in full.
enum Dealing : std::size_t { kA = 0, kB = 1, kC = 2, kSet = 3 };
constexpr std::size_t dealings(unsigned lane) { return lane == 0 ? 4 : 2; }

/// A chunk has a vector for each gate, so it gets shorter as they get more.
inline std::uint64_t chunk_bits(const Plan& plan, const Circuit& circuit) {
  const std::uint64_t width = std::max(circuit.products + 1, circuit.inputs.size());
  return std::max<std::uint64_t>(8, 2 * plan.tuning.chunk_bits / width / 8 * 8);
}

}  // namespace dofsp::shares
