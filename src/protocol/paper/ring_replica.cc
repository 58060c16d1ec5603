#include <algorithm>
#include <utility>

#include "protocol/ending/schedule.h"
#include "protocol/paper/packing.h"
#include "protocol/paper/ring_stages.h"

namespace dofsp::paper::ring {
namespace {

class Replica final : public Node {
 public:
  Replica(const Plan& plan, NodeId self, const BitVector& set, Coins& coins)
      : plan_(plan),
        seat_(plan.layout.seat(self)),
        next_(plan.layout.successor(self)),
        set_(set),
        masks_(coins.stream(Purpose::kLaneMask, *seat_.party)) {}

  void receive(NodeId from, Message message, Outbox& out) override {
    const bool passed_on = message.kind == Kind::kLane && *seat_.party > 1;
    expect_sender(from, passed_on ? plan_.layout.replica(*seat_.party - 1, seat_.lane) : kLeader);
    expect(!opened_, "the run has had its one opening");
    if (message.kind == Kind::kOpen) {
      open(message, out);
    } else {
      hop(message, out);
    }
  }

  [[nodiscard]] std::vector<Opening> opened() const override {
    return asked_for_ ? std::vector{Opening{*asked_for_}} : std::vector<Opening>();
  }

 private:
  [[nodiscard]] Range chunk_in(const Stage& stage, std::uint64_t index) const {
    return chunk_of(stage.ranks, plan_.tuning.chunk_symbols, index);
  }

  // Passes over the stages of other replicas, and over their masks.
  Stage next_own_stage() {
    for (;; ++stage_) {
      expect(stage_ < stage_count(plan_), "a message came out of order: the search is over");
      const Stage stage = stage_at(plan_, stage_);
      if (std::ranges::count(stage.lanes, seat_.lane) > 0) return stage;
      for (std::uint64_t i = 0; i < ceil_div(stage.ranks.size(), plan_.tuning.chunk_symbols); ++i) {
        masks_.symbols(plan_.field, chunk_in(stage, i).size());
      }
    }
  }

  void hop(const Message& message, Outbox& out) {
    const Stage stage = next_own_stage();
    const Range chunk = chunk_in(stage, chunk_);
    Symbols lane = unload(message, Kind::kLane, chunk, stage_, plan_.field, chunk.size());
    const Symbols mask = masks_.symbols(plan_.field, chunk.size());
    const std::uint8_t* own = set_.slice(chunk.begin, chunk.end, scratch_);
    const bool ends = chunk.end == stage.ranks.end;
    if (next_ || stage.direct) {
      lane.keep_and_add(own, mask);
      out.send(next_.value_or(kLeader),
               carry(next_ ? Kind::kLane : Kind::kShare, chunk, stage_, lane));
    } else {
      if (chunk_ == 0) {
        sum_ = 0;
        kept_.clear();
      }
      sum_ += lane.dot(own);
      lane.keep_and_add(own, mask);
      // The mask's last symbol hides the count, so the last item is never opened under it.
      if (ends) lane.truncate(chunk.size() - 1);
      if (lane.size() > 0 && plan_.operation() != Operation::kCount) {
        kept_.push_back(
            carry(Kind::kShare, {chunk.begin, chunk.begin + lane.size()}, stage_, lane));
      }
      if (ends)
        out.send(kLeader,
                 carry_one(Kind::kAnswer, stage_, plan_.field, sum_ + mask.at(chunk.size() - 1)));
    }
    if (stage.direct && !next_ && searches_levels(plan_)) asked_for_ = stage.ranks;
    opened_ = ends && stage.direct;
    chunk_ = ends ? 0 : chunk_ + 1;
    stage_ += ends ? 1 : 0;
  }

  void open(const Message& signal, Outbox& out) {
    expect(plan_.operation() != Operation::kCount,
           "the run's operation does not allow that request");
    expect(chunk_ == 0 && !kept_.empty(), "an opening came out of order");
    unload_one(signal, Kind::kOpen, kept_.front().step, plan_.field);
    opened_ = true;
    asked_for_ = stage_at(plan_, kept_.front().step).ranks;
    for (Message& share : kept_) out.send(kLeader, std::move(share));
  }

  const Plan& plan_;
  Seat seat_;
  std::optional<NodeId> next_;
  const BitVector& set_;
  Stream& masks_;
  std::uint64_t stage_ = 0;
  std::uint64_t chunk_ = 0;
  std::uint64_t sum_ = 0;
  std::vector<Message> kept_;  // the last counted stage, ready to open
  bool opened_ = false;
  std::optional<Range> asked_for_;
  Bytes scratch_;
};

}  // namespace

std::unique_ptr<Node> make_replica(const Plan& plan, NodeId self, const BitVector& set,
                                   Coins& coins) {
  return std::make_unique<Replica>(plan, self, set, coins);
}

std::vector<Secret> secrets(const Plan& plan) {
  std::vector<Secret> all;
  for (std::uint32_t party = 1; party < plan.layout.parties(); ++party) {
    all.push_back({{Purpose::kLaneMask, party},
                   plan.layout.replicas_of(party),
                   fill_budget(plan.items(), plan.field)});
  }
  return all;
}

}  // namespace dofsp::paper::ring
