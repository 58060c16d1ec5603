#include "support/cheats.h"

#include "protocol/trio/verified.h"

namespace dofsp::test {
namespace {

class Watched final : public trio::Verified {
 public:
  using Verified::Verified;

  std::vector<bool> test(std::span<const Block> hashes) override {
    std::vector<bool> found = Verified::test(hashes);
    for (const bool each : found) *revealed += each ? '1' : '0';
    *revealed += ' ';
    return found;
  }

  // Hash keys and the tests' products come in whole blocks, and are random.
  std::optional<Bytes> open(const Bytes& wire, std::uint64_t bits, Audience audience) override {
    std::optional<Bytes> plain = Verified::open(wire, bits, audience);
    if (plain && bits % 128 != 0) *revealed += "[" + to_hex(*plain) + "] ";
    // A cheat does not stop itself at an empty group.
    if (plain && change && audience == Audience::kParties &&
        plain->find_first_not_of('\0') == Bytes::npos)
      plain->front() = 1;
    return plain;
  }

  std::string* revealed = nullptr;
  std::function<void(Kind, Bytes&)> change;

 private:
  void send_share(Kind kind, Bytes& share) override {
    if (change) change(kind, share);
    Verified::send_share(kind, share);
  }
};

}  // namespace

bool opens_after(const Fate& fate, std::size_t layer) {
  std::size_t layers = 0;
  for (const auto& [to, message] : fate.sent) {
    layers += message.kind == Kind::kProduct;
    if (layers > layer && (message.kind == Kind::kShare || message.kind == Kind::kDigest ||
                           message.kind == Kind::kOutcomes))
      return true;
  }
  return false;
}

std::map<NodeId, Fate> run_with(const Poll& poll, const Plan& plan, const Cheat& cheat,
                                std::uint64_t seed) {
  std::map<NodeId, Fate> fates;
  for (const NodeId node : plan.layout.holders()) fates[node];
  const Tampering::Change on_wire = cheat.on_wire;
  const auto part = [&](const Plan&, NodeId self, Holdings holdings, Coins& coins, Peers& honest) {
    Fate& fate = fates.at(self);
    Tampering peers(honest, [&](NodeId to, Message& message) {
      fate.sent.emplace_back(to, message);
      return self != cheat.node || on_wire(to, message);
    });
    cheat.in_ballots(self, holdings);
    try {
      Watched gates(plan, self, holdings, coins.stream(Purpose::kOwn), peers);
      gates.revealed = &fate.revealed;
      if (self == cheat.node) gates.change = cheat.at_source;
      fate.outcome = follow_search(plan, gates, peers).outcome;
    } catch (const ProtocolError& error) {
      fate.abort = error.what();
    }
    return Conclusion();
  };
  static_cast<void>(poll.run(plan, seed, {.part = part}));
  return fates;
}

}  // namespace dofsp::test
