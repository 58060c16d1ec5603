#include <array>
#include <numeric>

#include "protocol/ending/schedule.h"
#include "protocol/paper/packing.h"
#include "protocol/paper/prober.h"

namespace dofsp::paper::query {
namespace {

// No honest run needs more probes.
std::uint64_t most_probes(const Plan& plan) {
  return plan.operation() == Operation::kCount && !retrieves_all(plan) ? 1 : plan.items();
}

class Replica final : public Node {
 public:
  Replica(const Plan& plan, NodeId self, const BitVector& set, Coins& coins)
      : plan_(plan),
        party_(*plan.layout.seat(self).party),
        lane_(plan.layout.seat(self).lane),
        others_(plan.layout.replicas(party_) - 1),
        set_(set),
        coins_(coins),
        probe_(lane_ == 0 ? 0 : lane_ - 1) {}

  void receive(NodeId from, Message message, Outbox& out) override {
    expect_sender(from, kLeader);
    expect(probe_ < most_probes(plan_), "the run's operation does not allow more queries");
    if (lane_ == 0 && probe_ % others_ != 0) {
      expect_message(message, Kind::kRepeat, {}, 0);
      expect(message.step == probe_, "a message came out of order");
      return answer(out);
    }
    const Range chunk = chunk_of({0, plan_.items()}, plan_.tuning.chunk_symbols, chunk_);
    const Symbols query = unload(message, Kind::kQuery, chunk, probe_, plan_.field, chunk.size());
    product_ =
        ((chunk_ == 0 ? 0 : product_) + query.dot(set_.bytes() + chunk.begin / 8)) % plan_.field;
    chunk_ = chunk.end == plan_.items() ? 0 : chunk_ + 1;
    if (chunk_ == 0) answer(out);
  }

 private:
  void answer(Outbox& out) {
    // Siblings share their streams, so each draws for every probe, also the others'.
    for (; drawn_ <= probe_; ++drawn_) draw();
    const std::uint64_t masked = (product_ + mask_ + (lane_ == 0 ? 0 : offset_)) % plan_.field;
    out.send(kLeader, carry_one(Kind::kAnswer, probe_, plan_.field, multiplier_ * masked));
    probe_ += lane_ == 0 && masks_each_probe(plan_) ? 1 : others_;
  }

  void draw() {
    const std::uint32_t q = plan_.field;
    const std::size_t parties = plan_.layout.parties();
    const auto symbol = [&](Purpose purpose, std::size_t index) {
      return coins_.stream(purpose, index).symbols(q, 1).at(0);
    };
    if (masks_each_probe(plan_) || drawn_ % others_ == 0)
      mask_ = symbol(Purpose::kLaneMask, party_);
    if (parties == 2) return;
    if (masks_each_probe(plan_) || drawn_ == 0) {
      std::array<std::uint32_t, 1> pick{q - 1};
      coins_.stream(Purpose::kMultiplier).choose(pick);
      multiplier_ = pick[0] + 1;
    }
    if (lane_ == 0) return;
    // t_i = r_i - r_(i-1) - 1, where neighbours share each r, so the t_i sum to -(N - 1).
    const std::uint32_t next = party_ + 1 < parties ? symbol(Purpose::kCorrelation, party_) : 0;
    const std::uint32_t previous = party_ > 1 ? symbol(Purpose::kCorrelation, party_ - 1) : 0;
    offset_ = subtract(subtract(next, previous, q), 1, q);
  }

  const Plan& plan_;
  std::size_t party_;
  unsigned lane_;
  unsigned others_;
  const BitVector& set_;
  Coins& coins_;
  std::uint64_t probe_;  // the next that this replica answers
  std::uint64_t chunk_ = 0;
  std::uint64_t drawn_ = 0;
  std::uint64_t product_ = 0;
  std::uint64_t mask_ = 0;        // S
  std::uint64_t offset_ = 0;      // t
  std::uint64_t multiplier_ = 1;  // c
};

}  // namespace

std::unique_ptr<Node> make_replica(const Plan& plan, NodeId self, const BitVector& set,
                                   Coins& coins) {
  return std::make_unique<Replica>(plan, self, set, coins);
}

std::vector<Secret> secrets(const Plan& plan) {
  const Layout& layout = plan.layout;
  const std::uint64_t bytes = fill_budget(most_probes(plan), plan.field);
  std::vector<Secret> all;
  for (std::uint32_t party = 1; party < layout.parties(); ++party) {
    all.push_back({{Purpose::kLaneMask, party}, layout.replicas_of(party), bytes});
    if (party + 1 == layout.parties()) break;
    Secret correlation{{Purpose::kCorrelation, party}, {}, bytes};
    for (const std::size_t side : {party, party + 1}) {
      for (unsigned lane = 1; lane < layout.replicas(side); ++lane)
        correlation.members.push_back(layout.replica(side, lane));
    }
    all.push_back(std::move(correlation));
  }
  if (layout.parties() > 2) {
    std::vector<NodeId> everyone(layout.nodes() - 1);
    std::iota(everyone.begin(), everyone.end(), 1);
    all.push_back({{Purpose::kMultiplier}, everyone, choose_budget(most_probes(plan), plan.field)});
  }
  return all;
}

}  // namespace dofsp::paper::query
