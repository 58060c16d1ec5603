#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "algebra/gf128.h"
#include "protocol/core/plan.h"
#include "random/crypto.h"

namespace dofsp {

/// The four things in which schemes of equals differ: taking inputs, a layer of AND gates, testing
/// for zero, and opening. Every node makes the same calls in the same order. A wire is this node's
/// shares of a vector, one after another, each in whole bytes.
class Gates {
 public:
  enum class Audience { kParties, kAll };

  virtual ~Gates() = default;

  /// How many shares of each value a node holds.
  [[nodiscard]] virtual unsigned shares() const = 0;
  [[nodiscard]] virtual Bytes ones(std::uint64_t bits) const = 0;

  virtual std::vector<Bytes> take_inputs(std::span<const Circuit::Input> inputs, Range chunk) = 0;
  /// ANDs each two factors. Their `owners` are as in `Circuit`.
  virtual std::vector<Bytes> multiply(std::vector<Bytes> factors,
                                      std::span<const std::uint32_t> owners,
                                      std::uint64_t bits) = 0;
  /// A fresh key for hashing what is computed so far, which no node could foresee.
  virtual Block hash_key() = 0;
  /// Which of these shared values are not zero. Each comes as all its shares.
  virtual std::vector<bool> test(std::span<const Block> hashes) = 0;
  /// Nothing for a helper that is not in the audience.
  virtual std::optional<Bytes> open(const Bytes& wire, std::uint64_t bits, Audience audience) = 0;

  /// The same at all honest nodes, and in no other run. Zero if the scheme needs none.
  [[nodiscard]] virtual Digest run_tag() const { return {}; }
};

/// Runs a circuit on wires of so many bits. Unless the inputs are the parties' `own`, no node has
/// them in clear.
std::vector<Bytes> run_circuit(Gates& gates, const Circuit& circuit, std::vector<Bytes> inputs,
                               std::uint64_t bits, bool own = false);

/// How many items go through a circuit at once. All its wires together are then of one size.
inline std::uint64_t slab_bits(const Plan& plan, const Circuit& circuit) {
  const std::uint64_t width = std::max(circuit.products + 1, circuit.inputs.size());
  return std::max<std::uint64_t>(8, plan.tuning.slab_bits / width / 8 * 8);
}

inline bool hears(const Plan& plan, NodeId node, Gates::Audience audience) {
  return audience == Gates::Audience::kAll || plan.layout.seat(node).party;
}

}  // namespace dofsp
