#pragma once

#include "protocol/core/channel.h"
#include "protocol/equals/gates.h"

/// The scheme of three equals. A value is three XOR shares, and each node holds its own share and
/// the next node's.
namespace dofsp::trio {

/// The nodes on either side of one.
struct Ring {
  Ring(const Plan& plan, NodeId self, Peers& peers);

  unsigned lane;
  Channel previous;
  Channel next;
};

/// What a node knows of some AND gates, each vector gate after gate.
struct GateRecord {
  Bytes own_x, own_y, next_x, next_y;
  Bytes of_next;      ///< Its share of the cross terms that the next node claims.
  Bytes of_previous;  ///< And of those that the previous node claims.
};

/// The gates of Araki, Furukawa, Lindell, Nof and Ohara (2016). By themselves they trust the nodes
/// to follow them: `Verified` does not, and the audit has ideal boxes for the rest.
class Replicated : public Gates {
 public:
  Replicated(const Plan& plan, NodeId self, const Holdings& holdings, Peers& peers);

  [[nodiscard]] unsigned shares() const final { return 2; }
  [[nodiscard]] Bytes ones(std::uint64_t bits) const final;
  std::vector<Bytes> take_inputs(std::span<const Circuit::Input> inputs, Range chunk) final;
  std::vector<Bytes> multiply(std::vector<Bytes> factors, std::span<const std::uint32_t> owners,
                              std::uint64_t bits) final;
  std::optional<Bytes> open(const Bytes& wire, std::uint64_t bits, Audience audience) override;

 protected:
  /// Coins that only this node and that neighbour know.
  virtual Stream& with_previous() = 0;
  virtual Stream& with_next() = 0;
  /// Every share that a node makes goes to the previous one.
  virtual void send_share(Kind kind, Bytes& share) { ring_.previous.send(kind, share); }
  virtual Bytes receive_share(Kind kind, std::size_t bytes) {
    return ring_.next.await(kind, bytes);
  }
  virtual void note(const GateRecord& /*gates*/) {}

  const Plan& plan_;
  NodeId self_;
  const Holdings& holdings_;
  Ring ring_;
};

}  // namespace dofsp::trio
