#pragma once

#include <memory>

#include "protocol/core/channel.h"
#include "protocol/equals/gates.h"

/// The scheme of two nodes: the leader and one holder, each with one XOR share of every wire.
namespace dofsp::pair {

/// All of it but the oblivious transfers, for which the audit has ideal boxes.
class Halves : public Gates {
 public:
  Halves(const Plan& plan, NodeId self, const Holdings& holdings, Peers& peers);

  [[nodiscard]] unsigned shares() const final { return 1; }
  [[nodiscard]] Bytes ones(std::uint64_t bits) const final;
  std::vector<Bytes> take_inputs(std::span<const Circuit::Input> inputs, Range chunk) final;
  std::vector<Bytes> multiply(std::vector<Bytes> factors, std::span<const std::uint32_t> owners,
                              std::uint64_t bits) final;
  std::optional<Bytes> open(const Bytes& wire, std::uint64_t bits, Audience audience) final;

 protected:
  /// A share of the AND of these bits and the other node's.
  virtual Bytes cross(const Bytes& bits, std::uint64_t count) = 0;
  [[nodiscard]] bool leads() const { return self_ == kLeader; }

  Channel channel_;

 private:
  const Plan& plan_;
  NodeId self_;
  const Holdings& holdings_;
};

/// Whether a product needs an OT for the leader's share of one factor and the holder's of the
/// other. It needs none where either is zero, because the other node has that factor in clear.
bool needs_transfer(const Plan& plan, std::uint32_t leaders_factor, std::uint32_t holders_factor);

/// Runs the base OTs, and returns the scheme's gates.
std::unique_ptr<Gates> make_gates(const Plan& plan, NodeId self, const Holdings& holdings,
                                  Coins& coins, Peers& peers);

}  // namespace dofsp::pair
