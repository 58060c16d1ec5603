#pragma once

#include "protocol/trio/proofs.h"

namespace dofsp::trio {

/// The scheme's gates, secure with abort against any one node. Nothing is tested or opened until
/// every gate before it is proved. Every function throws `ProtocolError`.
class Verified : public Replicated {
 public:
  /// Agrees on keys with both neighbours, and on the ballots and the request.
  Verified(const Plan& plan, NodeId self, const Holdings& holdings, Stream& coins, Peers& peers);

  Block hash_key() override;
  std::vector<bool> test(std::span<const Block> hashes) override;
  std::optional<Bytes> open(const Bytes& wire, std::uint64_t bits, Audience audience) override;
  [[nodiscard]] Digest run_tag() const override { return run_tag_; }

 protected:
  Stream& with_previous() override { return with_previous_; }
  Stream& with_next() override { return with_next_; }
  void send_share(Kind kind, Bytes& share) override;
  Bytes receive_share(Kind kind, std::size_t bytes) override;
  void note(const GateRecord& gates) override { proofs_.add(gates); }

 private:
  RingKeys greet(Stream& coins);
  [[nodiscard]] std::vector<Digest> digests_of(std::size_t share) const;

  Digest run_tag_{};
  RingKeys keys_;
  KeyStream with_previous_, with_next_;
  Proofs proofs_;
};

}  // namespace dofsp::trio
