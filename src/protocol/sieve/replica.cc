#include <algorithm>
#include <optional>
#include <utility>

#include "algebra/bit_kernels.h"
#include "protocol/core/dealt.h"
#include "protocol/ending/opener.h"
#include "protocol/ending/schedule.h"
#include "protocol/sieve/sieve.h"

namespace dofsp::sieve {
namespace {

// A chunk goes in pieces, so that the set comes from memory while the masks or the hash are made.
constexpr std::uint64_t kPieceBits = 1 << 15;

class Replica final : public Node {
 public:
  Replica(const Plan& plan, NodeId self, const BitVector& set, Coins& coins)
      : layout_(plan.layout),
        self_(self),
        party_(*layout_.seat(self).party),
        lane_(layout_.seat(self).lane),
        star_(layout_.topology() == Topology::kStar),
        expands_(plan.seeded && party_ == 1 && lane_ == 0),
        set_(set),
        coins_(coins),
        cursor_(plan, plan.tuning.chunk_bits) {
    if (party_ + 1 == layout_.parties()) opener_.emplace(plan, coins);
  }

  void receive(NodeId from, Message message, Outbox& out) override {
    const NodeId upstream = party_ == 1 || star_ ? kLeader : layout_.replica(party_ - 1, lane_);
    expect_sender(from, message.kind == Kind::kLane ? upstream : kLeader);
    if (expands_ && !has_seed_) {
      expect_message(message, Kind::kSeed, {}, kSeedBytes);
      dealt_.seed(message.body, 0);
      has_seed_ = true;
    } else if (message.kind == Kind::kLane) {
      hop(std::move(message), out);
    } else {
      expect(opener_.has_value(), "a request came to a replica that holds no share");
      opener_->request(std::move(message), out);
    }
  }

  [[nodiscard]] std::vector<Opening> opened() const override {
    return opener_ ? opener_->opened() : std::vector<Opening>();
  }

 private:
  void hop(Message message, Outbox& out) {
    const Range chunk = cursor_.next();
    const std::size_t size = bytes_for(chunk.size());
    expect_message(message, Kind::kLane, chunk, expands_ ? 0 : size);
    std::string_view none;
    if (expands_) message.body = dealt_.take(chunk.size(), none);
    std::uint8_t* lane = raw(message.body);
    if (star_ && party_ > 1) {
      coins_.stream(Purpose::kSeal, layout_.replica(party_ - 1, lane_)).mask(lane, chunk.size());
    }
    for (std::uint64_t i = 0; i < ceil_div(chunk.size(), kPieceBits); ++i)
      sift(lane + i * kPieceBits / 8, chunk_of(chunk, kPieceBits, i), out);
    if (opener_) return;
    if (star_) coins_.stream(Purpose::kSeal, self_).mask(lane, chunk.size());
    out.send(layout_.successor(self_).value_or(kLeader), std::move(message));
  }

  void sift(std::uint8_t* lane, Range piece, Outbox& out) {
    const std::uint8_t* own = set_.slice(piece.begin, piece.end, scratch_);
    and_bytes(opener_ ? opener_->room_for(piece) : lane, lane, own, bytes_for(piece.size()));
    const std::uint64_t ahead = piece.end + kPieceBits;
    for (std::uint64_t bit = ahead; bit < std::min(set_.size(), ahead + kPieceBits); bit += 512)
      __builtin_prefetch(set_.bytes() + bit / 8);
    if (opener_) {
      // The last party's mask is the opener's opening mask.
      opener_->commit(piece, out);
    } else {
      coins_.stream(Purpose::kLaneMask, party_).mask(lane, piece.size());
    }
  }

  const Layout& layout_;
  NodeId self_;
  std::size_t party_;
  unsigned lane_;
  bool star_;
  bool expands_;
  bool has_seed_ = false;
  const BitVector& set_;
  Coins& coins_;
  ChunkCursor cursor_;
  Dealt dealt_;
  std::optional<Opener> opener_;
  Bytes scratch_;
};

}  // namespace

std::unique_ptr<Node> make_replica(const Plan& plan, NodeId self, const BitVector& set,
                                   Coins& coins) {
  return std::make_unique<Replica>(plan, self, set, coins);
}

std::vector<Secret> secrets(const Plan& plan) {
  const Layout& layout = plan.layout;
  const std::uint64_t bytes = bytes_for(plan.items()) + windows_of(plan).size();
  std::vector<Secret> all = opener_secrets(plan);
  for (std::uint32_t party = 1; party + 1 < layout.parties(); ++party) {
    all.push_back({{Purpose::kLaneMask, party}, layout.replicas_of(party), bytes});
    if (layout.topology() != Topology::kStar) continue;
    for (unsigned lane = 0; lane < 2; ++lane) {
      const NodeId sender = layout.replica(party, lane);
      all.push_back({{Purpose::kSeal, sender}, {sender, layout.replica(party + 1, lane)}, bytes});
    }
  }
  return all;
}

}  // namespace dofsp::sieve
