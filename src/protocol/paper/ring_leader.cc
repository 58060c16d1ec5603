#include <utility>

#include "protocol/ending/schedule.h"
#include "protocol/paper/packing.h"
#include "protocol/paper/ring_stages.h"

namespace dofsp::paper::ring {
namespace {

// How many chunks of a directly opened stage may be on their way round.
constexpr std::uint64_t kChunksInFlight = 16;

class Leader {
 public:
  Leader(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers, std::uint64_t index)
      : plan_(plan),
        set_(set),
        coins_(coins),
        peers_(peers),
        index_(index),
        stage_(stage_at(plan, index)) {}

  // CarPSI-ring.
  std::uint64_t count() {
    for (std::uint64_t i = 0; i < chunks(stage_.ranks); ++i) send_chunk(i);
    peers_.begin_round();
    const std::uint32_t first =
        unload_one(peers_.receive(last(0)), Kind::kAnswer, index_, plan_.field);
    const std::uint32_t second =
        unload_one(peers_.receive(last(1)), Kind::kAnswer, index_, plan_.field);
    return subtract(second, first, plan_.field);
  }

  // FindPSI-ring. The count gives the last item away, so it is not sent.
  BitVector find(std::uint64_t count) {
    BitVector common(stage_.ranks.size());
    if (count == common.size()) {
      for (std::uint64_t i = 0; i < count; ++i) common.set(i);
      return common;
    }
    for (const unsigned side : {0U, 1U})
      peers_.send(last(side), carry_one(Kind::kOpen, index_, plan_.field, 0));
    peers_.begin_round();
    const Range sent{stage_.ranks.begin, stage_.ranks.end - 1};
    for (std::uint64_t i = 0; i < chunks(sent); ++i) receive_chunk(sent, i, common);
    if (common.count() + 1 == count) common.set(sent.size());
    expect(common.count() == count, "the replicas' opening contradicts their count");
    return common;
  }

  // The ring's PSI.
  BitVector open_directly() {
    BitVector common(stage_.ranks.size());
    const std::uint64_t total = chunks(stage_.ranks);
    peers_.begin_round();
    for (std::uint64_t i = 0; i < total + kChunksInFlight; ++i) {
      if (i < total) send_chunk(i);
      if (i >= kChunksInFlight) receive_chunk(stage_.ranks, i - kChunksInFlight, common);
    }
    return common;
  }

  [[nodiscard]] const Stage& stage() const { return stage_; }

 private:
  [[nodiscard]] std::uint64_t chunks(Range ranks) const {
    return ceil_div(ranks.size(), plan_.tuning.chunk_symbols);
  }
  [[nodiscard]] NodeId last(unsigned side) const {
    return plan_.layout.replica(plan_.layout.parties() - 1, stage_.lanes[side]);
  }

  void send_chunk(std::uint64_t i) {
    const Range chunk = chunk_of(stage_.ranks, plan_.tuning.chunk_symbols, i);
    Symbols query = coins_.stream(Purpose::kSplit).symbols(plan_.field, chunk.size());
    peers_.send(plan_.layout.replica(1, stage_.lanes[0]), carry(Kind::kLane, chunk, index_, query));
    Bytes scratch;
    query.add(set_.slice(chunk.begin, chunk.end, scratch));
    peers_.send(plan_.layout.replica(1, stage_.lanes[1]), carry(Kind::kLane, chunk, index_, query));
    peers_.progress(chunk.end, plan_.items());
  }

  void receive_chunk(Range ranks, std::uint64_t i, BitVector& common) {
    const Range chunk = chunk_of(ranks, plan_.tuning.chunk_symbols, i);
    const auto share = [&](unsigned side) {
      return unload(peers_.receive(last(side)), Kind::kShare, chunk, index_, plan_.field,
                    chunk.size());
    };
    const Symbols first = share(0);
    const Symbols second = share(1);
    for (std::size_t at = 0; at < chunk.size(); ++at) {
      if (first.at(at) == second.at(at)) continue;
      expect(subtract(second.at(at), first.at(at), plan_.field) == 1,
             "the replicas' shares contradict each other");
      common.set(chunk.begin - ranks.begin + at);
    }
  }

  const Plan& plan_;
  const BitVector& set_;
  Coins& coins_;
  Peers& peers_;
  std::uint64_t index_;
  Stage stage_;
};

}  // namespace

Outcome lead(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers) {
  const Request& request = plan.request;
  if (retrieves_all(plan)) {
    return Outcome::from_intersection(request, *plan.levels,
                                      Leader(plan, set, coins, peers, 0).open_directly());
  }
  if (request.operation != Operation::kSolve) {
    Leader whole(plan, set, coins, peers, 0);
    const std::uint64_t count = whole.count();
    if (request.stops_at(count)) return Outcome::counted(request, count);
    // Skipping FindPSI here tells the last party that the intersection is the leader's whole set.
    const bool skips = plan.as_published && count == set.count();
    return Outcome::from_intersection(request, *plan.levels, skips ? set : whole.find(count));
  }
  for (std::uint64_t index = 0;; ++index) {
    Leader level(plan, set, coins, peers, index);
    const Range ranks = level.stage().ranks;
    if (level.stage().direct) {
      const bool assumed = plan.as_published && ranks.size() == 1;
      return Outcome::optimum(ranks.begin, assumed ? BitVector({1}, 1) : level.open_directly());
    }
    if (const std::uint64_t count = level.count(); count > 0)
      return Outcome::optimum(ranks.begin, level.find(count));
  }
}

}  // namespace dofsp::paper::ring
