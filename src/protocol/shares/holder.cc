#include "protocol/ending/opener.h"

#include <deque>
#include <utility>

#include "algebra/bit_kernels.h"
#include "circuit/questions.h"
#include "protocol/core/dealt.h"
#include "protocol/ending/schedule.h"
#include "protocol/shares/beaver.h"
#include "protocol/shares/shares.h"

namespace dofsp::shares {
namespace {

class Holder final : public Node {
 public:
  Holder(const Plan& plan, NodeId self, Holdings holdings, Coins& coins)
      : plan_(plan),
        seat_(plan.layout.seat(self)),
        sibling_(*plan.layout.successor(self)),
        holdings_(std::move(holdings)),
        cursor_(plan, chunk_bits(plan, *plan.circuit)),
        opener_(plan, coins),
        awaits_seeds_(plan.seeded) {}

  void receive(NodeId from, Message message, Outbox& out) override {
    expect_sender(from, message.kind == Kind::kMasked ? sibling_ : kLeader);
    if (message.kind == Kind::kMasked) {
      expect(masked_.size() < 2 * plan_.tuning.chunks_in_flight,
             "a message came out of order: too many are early");
      masked_.push_back(std::move(message));
    } else if (awaits_seeds_) {
      expect_message(message, Kind::kSeed, {}, dealings(seat_.lane) * kSeedBytes);
      for (std::size_t i = 0; i < dealings(seat_.lane); ++i) dealt_[i].seed(message.body, i);
      awaits_seeds_ = false;
    } else if (message.kind == Kind::kDeal) {
      start_chunk(message, out);
    } else {
      if (message.kind == Kind::kVerdict) trial_chunks_ = 0;
      opener_.request(std::move(message), out);
    }
    advance(out);
  }

  [[nodiscard]] std::vector<Opening> opened() const override { return opener_.opened(); }

 private:
  // A holder's own set needs no splitting: its share is the set, and its sibling's is zero.
  [[nodiscard]] Bytes share_of(Circuit::Input input, Range chunk) const {
    if (input.party == seat_.party) return wire_at(plan_, *holdings_.set, input.plane, chunk);
    if (plan_.layout.serves(input.party)) return filled(chunk.size(), false);
    return wire_at(plan_, holdings_.shares.at(input.party)->front(), input.plane, chunk);
  }

  Range next_trial_chunk() {
    const std::uint64_t size = chunk_bits(plan_, one_gate());
    expect(trial_chunks_ < ceil_div(plan_.items(), size),
           "a message came out of order: the pass is over");
    return chunk_of({0, plan_.items()}, size, trial_chunks_++);
  }

  void start_chunk(const Message& deal, Outbox& out) {
    const bool trial = opener_.tries_key();
    const Circuit& circuit = trial ? one_gate() : *plan_.circuit;
    const Range chunk = trial ? next_trial_chunk() : cursor_.next();
    expect(deal.range == chunk && chunks_.size() < plan_.tuning.chunks_in_flight,
           "a message came out of order");
    std::string_view body = deal.body;
    const auto take = [&](Dealing dealing) { return dealt_[dealing].take(chunk.size(), body); };
    std::vector<Bytes> inputs;
    if (trial) {
      inputs = opener_.trial_factors(chunk);
    } else {
      for (const Circuit::Input input : circuit.inputs)
        inputs.push_back(input.party == kLeader ? take(kSet) : share_of(input, chunk));
    }
    std::vector<Triple> triples;
    while (triples.size() < circuit.products) triples.push_back({take(kA), take(kB), take(kC)});
    expect(body.empty(), "a message is malformed: its body is too long");
    go_on(chunks_.emplace_back(circuit, chunk, seat_.lane, std::move(inputs), std::move(triples)),
          out);
  }

  // The sibling's messages are taken in order. One for a chunk not yet dealt here waits.
  void advance(Outbox& out) {
    while (!masked_.empty() && !chunks_.empty() &&
           masked_.front().range.begin < chunks_.back().chunk().end) {
      const auto gates = std::ranges::find(chunks_, masked_.front().range, &BeaverChunk::chunk);
      expect(gates != chunks_.end(), "a message came out of order");
      gates->combine(masked_.front());
      masked_.pop_front();
      go_on(*gates, out);
    }
  }

  void go_on(BeaverChunk& gates, Outbox& out) {
    if (!gates.done()) return out.send(sibling_, gates.mask());
    expect(&gates == &chunks_.front(), "a message came out of order");
    const Range chunk = gates.chunk();
    out.send(kLeader, {Kind::kReceipt, chunk});
    if (opener_.tries_key()) {
      opener_.commit_trial(chunk, gates.take_output(0), out);
    } else {
      for (std::size_t output = 0; output <= plan_.key_bits(); ++output)
        copy_bits(opener_.room_for(chunk, output), raw(gates.take_output(output)), 0, chunk.size());
      opener_.commit(chunk, out);
    }
    chunks_.pop_front();
  }

  const Plan& plan_;
  Seat seat_;
  NodeId sibling_;
  Holdings holdings_;
  ChunkCursor cursor_;
  Opener opener_;
  bool awaits_seeds_;
  std::array<Dealt, 4> dealt_;
  std::uint64_t trial_chunks_ = 0;
  std::deque<BeaverChunk> chunks_;
  std::deque<Message> masked_;
};

}  // namespace

std::unique_ptr<Node> make_holder(const Plan& plan, NodeId self, const Holdings& holdings,
                                  Coins& coins) {
  return std::make_unique<Holder>(plan, self, holdings, coins);
}

}  // namespace dofsp::shares
