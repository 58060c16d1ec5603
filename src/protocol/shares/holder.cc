#include "protocol/ending/opener.h"

#include <deque>
#include <utility>

#include "algebra/bit_kernels.h"
#include "protocol/core/dealt.h"
#include "protocol/ending/schedule.h"
#include "protocol/shares/and_tree.h"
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
        cursor_(plan, chunk_bits(plan)),
        opener_(plan, coins),
        awaits_seeds_(plan.seeded) {}

  void receive(NodeId from, Message message, Outbox& out) override {
    expect_sender(from, message.kind == Kind::kMasked ? sibling_ : kLeader);
    if (message.kind == Kind::kMasked) {
      expect(masked_.size() < 2 * chunks_in_flight(plan_),
             "a message came out of order: too many are early");
      masked_.push_back(std::move(message));
    } else if (awaits_seeds_) {
      expect_message(message, Kind::kSeed, {}, dealings(seat_.lane) * kSeedBytes);
      for (std::size_t i = 0; i < dealings(seat_.lane); ++i) dealt_[i].seed(message.body, i);
      awaits_seeds_ = false;
    } else if (message.kind == Kind::kDeal) {
      start_chunk(message, out);
    } else {
      opener_.request(std::move(message), out);
    }
    advance(out);
  }

  [[nodiscard]] std::optional<Range> opened() const override { return opener_.opened(); }

 private:
  // A holder's own set needs no splitting: its share is the set, and its sibling's is zero.
  [[nodiscard]] Bytes share_of(std::size_t party, Range chunk) const {
    Bytes wire(bytes_for(chunk.size()), '\0');
    if (party != seat_.party && plan_.layout.serves(static_cast<NodeId>(party))) return wire;
    const BitVector& share = party == seat_.party ? *holdings_.set : *holdings_.shares.at(party);
    copy_bits(raw(wire), share.bytes(), chunk.begin, chunk.size());
    return wire;
  }

  void start_chunk(const Message& deal, Outbox& out) {
    const Range chunk = cursor_.next();
    expect(deal.range == chunk && trees_.size() < chunks_in_flight(plan_),
           "a message came out of order");
    std::string_view body = deal.body;
    const auto take = [&](Dealing dealing) { return dealt_[dealing].take(chunk.size(), body); };
    std::vector<Bytes> wires;
    std::vector<Triple> triples;
    wires.push_back(take(kSet));
    for (std::size_t party = 1; party < plan_.layout.parties(); ++party) {
      wires.push_back(share_of(party, chunk));
      triples.push_back({take(kA), take(kB), take(kC)});
    }
    expect(body.empty(), "a message is malformed: its body is too long");
    out.send(sibling_,
             trees_.emplace_back(chunk, seat_.lane, std::move(wires), std::move(triples)).mask());
  }

  // The sibling's messages are taken in order. One for a chunk not yet dealt here waits.
  void advance(Outbox& out) {
    while (!masked_.empty() && !trees_.empty() &&
           masked_.front().range.begin < trees_.back().chunk().end) {
      const auto tree = std::ranges::find(trees_, masked_.front().range, &AndTree::chunk);
      expect(tree != trees_.end(), "a message came out of order");
      tree->combine(masked_.front());
      masked_.pop_front();
      if (!tree->done()) {
        out.send(sibling_, tree->mask());
        continue;
      }
      const Range chunk = tree->chunk();
      copy_bits(opener_.room_for(chunk), raw(tree->result()), 0, chunk.size());
      trees_.pop_front();
      out.send(kLeader, {Kind::kReceipt, chunk});
      opener_.commit(chunk, out);
    }
  }

  const Plan& plan_;
  Seat seat_;
  NodeId sibling_;
  Holdings holdings_;
  ChunkCursor cursor_;
  Opener opener_;
  bool awaits_seeds_;
  std::array<Dealt, 4> dealt_;
  std::deque<AndTree> trees_;
  std::deque<Message> masked_;
};

}  // namespace

std::unique_ptr<Node> make_holder(const Plan& plan, NodeId self, const Holdings& holdings,
                                  Coins& coins) {
  return std::make_unique<Holder>(plan, self, holdings, coins);
}

}  // namespace dofsp::shares
