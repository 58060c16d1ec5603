#include "analysis/audit/ideal.h"

#include "algebra/bit_kernels.h"
#include "protocol/pair/halves.h"
#include "protocol/trio/replicated.h"

namespace dofsp::analysis {
namespace {

// The leader's code plays the box, and sends the outcomes to all, itself too.
template <typename Base>
class WithIdealTests : public Base {
 public:
  WithIdealTests(const Plan& plan, NodeId self, const Holdings& holdings, Coins& coins,
                 Peers& peers)
      : Base(plan, self, holdings, peers),
        coins_(coins),
        nodes_(plan.layout.holders()),
        plays_box_(self == kLeader),
        peers_(peers) {}

  // A tiny job's items fit one block, which is its own hash under any key.
  Block hash_key() override { return {1, 0}; }

  std::vector<bool> test(std::span<const Block> hashes) override {
    peers_.send(kLeader, {kIntoBox, {}, 0, 0, Bytes(bytes_in(hashes))});
    if (plays_box_) {
      std::vector<Block> sums(hashes.size() / this->shares());
      for (const NodeId node : nodes_) {
        const std::vector<Block> given = values_in<Block>(peers_.receive(node).body);
        for (std::size_t i = 0; i < sums.size(); ++i) sums[i] ^= given[i * this->shares()];
      }
      Message outcomes{Kind::kOutcomes};
      for (const Block sum : sums) outcomes.body += static_cast<char>(sum != Block());
      for (const NodeId node : nodes_) peers_.send(node, outcomes);
    }
    const Bytes outcomes = peers_.receive(kLeader).body;
    return {outcomes.begin(), outcomes.end()};
  }

 protected:
  Coins& coins_;

 private:
  std::vector<NodeId> nodes_;
  bool plays_box_;
  Peers& peers_;
};

class IdealPair final : public WithIdealTests<pair::Halves> {
 public:
  using WithIdealTests::WithIdealTests;

 private:
  // The holder's code plays this box. Its share is fresh coins.
  Bytes cross(const Bytes& bits, std::uint64_t count) override {
    if (leads()) {
      channel_.send(kIntoBox, bits);
      return channel_.receive(Kind::kReply, bits.size());
    }
    Bytes own = coins_.stream(Purpose::kOwn).bits(count),
          other = channel_.receive(kIntoBox, bits.size());
    and_bytes(raw(other), raw(other), raw(bits), bits.size());
    xor_bytes(raw(other), raw(other), raw(own), bits.size());
    channel_.send(Kind::kReply, other);
    return own;
  }
};

class IdealTrio final : public WithIdealTests<trio::Replicated> {
 public:
  using WithIdealTests::WithIdealTests;

 private:
  Stream& with_previous() override { return coins_.stream(Purpose::kLaneMask, ring_.lane); }
  Stream& with_next() override { return coins_.stream(Purpose::kLaneMask, (ring_.lane + 1) % 3); }
};

}  // namespace

std::vector<Secret> ideal_secrets(const Plan& plan) {
  const std::vector<NodeId>& nodes = plan.layout.holders();
  std::vector<Secret> secrets;
  for (std::uint32_t lane = 0; lane < 3 && nodes.size() == 3; ++lane) {
    const auto [low, high] = std::minmax(nodes[lane], nodes[(lane + 2) % 3]);
    secrets.push_back({{Purpose::kLaneMask, lane}, {low, high}});
  }
  return secrets;
}

Conclusion take_ideal_part(const Plan& plan, NodeId self, const Holdings& holdings, Coins& coins,
                           Peers& peers) {
  std::unique_ptr<Gates> gates;
  if (plan.layout.scheme() == Scheme::kPair) {
    gates = std::make_unique<IdealPair>(plan, self, holdings, coins, peers);
  } else {
    gates = std::make_unique<IdealTrio>(plan, self, holdings, coins, peers);
  }
  return follow_search(plan, *gates, peers);
}

}  // namespace dofsp::analysis
