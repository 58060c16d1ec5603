#include "protocol/ending/leader.h"

#include <deque>
#include <utility>

#include "algebra/bit_kernels.h"
#include "circuit/questions.h"
#include "protocol/core/dealt.h"
#include "protocol/ending/schedule.h"
#include "protocol/ending/standing.h"
#include "protocol/shares/shares.h"

namespace dofsp::shares {
namespace {

class Leader {
 public:
  Leader(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers)
      : plan_(plan), set_(set), peers_(peers) {
    constexpr std::array kPurposes = {Purpose::kTripleA, Purpose::kTripleB, Purpose::kTripleC,
                                      Purpose::kSplit};
    for (unsigned lane = 0; lane < 2; ++lane) {
      Message seeds{Kind::kSeed};
      for (std::size_t dealing = 0; dealing < dealings(lane); ++dealing) {
        dealers_[lane].emplace_back(plan, coins.stream(kPurposes[dealing], lane), seeds.body);
      }
      if (plan.seeded) peers.send(plan.layout.holders()[lane], std::move(seeds));
    }
  }

  // Only the question's own circuit takes inputs from the parties.
  void pass(const Circuit& circuit, Range ranks) {
    std::vector<unsigned> planes;
    for (const Circuit::Input input : circuit.inputs) {
      if (&circuit == plan_.circuit.get() && input.party == kLeader) planes.push_back(input.plane);
    }
    const std::uint64_t size = chunk_bits(plan_, circuit);
    for (std::uint64_t i = 0; i < ceil_div(ranks.size(), size); ++i) {
      settle(plan_.tuning.chunks_in_flight - 1);
      deal(planes, circuit.products, chunk_of(ranks, size, i));
    }
  }

  // Waits until no more than this many chunks are unfinished.
  void settle(std::size_t most) {
    for (; in_flight_.size() > most; in_flight_.pop_front()) {
      for (const NodeId holder : plan_.layout.holders())
        expect_message(peers_.receive(holder), Kind::kReceipt, in_flight_.front(), 0);
    }
  }

 private:
  // Each body has the holder's share of the leader's input, and then a, b and c for each gate.
  void deal(const std::vector<unsigned>& planes, std::size_t gates, Range chunk) {
    const std::size_t size = bytes_for(chunk.size());
    std::array<Message, 2> deals = {{{Kind::kDeal, chunk}, {Kind::kDeal, chunk}}};
    const auto add_dealt = [&](unsigned lane, Dealing dealing, std::uint8_t* data) {
      dealers_[lane][dealing].deal(data, chunk.size(), deals[lane].body);
    };
    Bytes& second = deals[1].body;
    second.reserve(size * (planes.size() + gates));
    for (const unsigned plane : planes) {
      a_ = wire_at(plan_, set_, plane, chunk);
      add_dealt(0, kSet, raw(a_));
      second += a_;
    }
    for (std::size_t gate = 0; gate < gates; ++gate) {
      a_.assign(size, '\0');
      b_.assign(size, '\0');
      for (unsigned lane = 0; lane < 2; ++lane) {
        add_dealt(lane, kA, raw(a_));
        add_dealt(lane, kB, raw(b_));
      }
      and_bytes(raw(a_), raw(a_), raw(b_), size);
      add_dealt(0, kC, raw(a_));
      second += a_;
    }
    for (unsigned lane = 0; lane < 2; ++lane)
      peers_.send(plan_.layout.holders()[lane], std::move(deals[lane]));
    in_flight_.push_back(chunk);
    peers_.progress(chunk.end, plan_.items());
  }

  const Plan& plan_;
  const BitVector& set_;
  Peers& peers_;
  std::array<std::vector<Dealer>, 2> dealers_;
  std::deque<Range> in_flight_;
  Bytes a_;
  Bytes b_;
};

}  // namespace

Outcome lead(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers) {
  Leader leader(plan, set, coins, peers);
  return lead_ending(
      plan, peers,
      {[&](Range ranks) { leader.pass(*plan.circuit, ranks); }, [&] { leader.settle(0); },
       [&] {
         leader.pass(one_gate(), {0, plan.items()});
       }});
}

}  // namespace dofsp::shares
