#include "protocol/ot/extension.h"
#include "protocol/pair/halves.h"

namespace dofsp::pair {
namespace {

// The leader receives in every OT, so one direction serves the whole run.
template <typename Side>
class WithTransfers final : public Halves {
 public:
  WithTransfers(const Plan& plan, NodeId self, const Holdings& holdings, Stream& coins,
                Peers& peers)
      : Halves(plan, self, holdings, peers),
        coins_(coins),
        side_(channel_, coins, plan.tuning.batches_in_flight) {}

  // It is a hash of both parts, so the one that comes second cannot choose it.
  Block hash_key() override {
    const Bytes own = coins_.bits(8 * sizeof(Block));
    channel_.send(Kind::kKey, own);
    const Bytes theirs = channel_.await(Kind::kKey, own.size());
    return values_in<Block>(view(Hasher("dofsp pair hash key")
                                     .add(leads() ? own + theirs : theirs + own)
                                     .finish()))
        .front();
  }

  std::vector<bool> test(std::span<const Block> hashes) override { return side_.differ(hashes); }

 private:
  Bytes cross(const Bytes& bits, std::uint64_t count) override {
    return side_.multiply(bits, count);
  }

  Stream& coins_;
  Side side_;
};

}  // namespace

std::unique_ptr<Gates> make_gates(const Plan& plan, NodeId self, const Holdings& holdings,
                                  Coins& coins, Peers& peers) {
  Stream& own = coins.stream(Purpose::kOwn);
  if (self == kLeader)
    return std::make_unique<WithTransfers<ot::Receiver>>(plan, self, holdings, own, peers);
  return std::make_unique<WithTransfers<ot::Sender>>(plan, self, holdings, own, peers);
}

}  // namespace dofsp::pair
