#include <utility>

#include "protocol/paper/prober.h"

namespace dofsp::paper::query {
namespace {

class Leader {
 public:
  Leader(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers)
      : plan_(plan),
        set_(set),
        star_(plan.layout.parties() > 2),
        prober_(plan, set, coins, peers) {}

  // PSI: a probe for each of the leader's items in `ranks`, up to `end`.
  BitVector probe_each(Range ranks, std::uint64_t end) {
    BitVector common(ranks.size());
    for (std::uint64_t rank = set_.next_one(ranks.begin); rank < end;
         rank = set_.next_one(rank + 1)) {
      prober_.probe({rank, rank + 1}, [&, bit = rank - ranks.begin](std::uint32_t sum) {
        expect(star_ || sum <= 1, "the replicas' answers contradict each other");
        if (sum == (star_ ? 0 : 1)) common.set(bit);
      });
    }
    prober_.finish_round();
    return common;
  }

  // CarPSI.
  std::uint64_t count(Range ranks) {
    std::uint64_t count = 0;
    prober_.probe(ranks, [&](std::uint32_t sum) { count = sum; });
    prober_.finish_round();
    return count;
  }

  // FindPSI. The count gives the last item away, so it is not probed.
  BitVector find(Range ranks, std::uint64_t count) {
    BitVector own(ranks.size());
    std::uint64_t last = ranks.begin;
    for (std::uint64_t rank = set_.next_one(ranks.begin); rank < ranks.end;
         rank = set_.next_one(rank + 1)) {
      own.set(rank - ranks.begin);
      last = rank;
    }
    if (own.count() == count) return own;
    BitVector common = probe_each(ranks, last);
    if (common.count() + 1 == count) common.set(last - ranks.begin);
    expect(common.count() == count, "the replicas' answers contradict their count");
    return common;
  }

  // Algorithm 1, and its counterpart on the star: down the levels that the leader's set has.
  Outcome search() {
    for (std::uint64_t rank = set_.next_one(0); rank < set_.size();) {
      const Range level = plan_.levels->ranks(plan_.levels->level_of(rank));
      Outcome outcome;
      if (plan_.as_published && set_.next_one(rank + 1) == set_.size()) {
        outcome = Outcome::optimum(level.begin, find(level, 1));
      } else if (star_) {
        outcome = Outcome::optimum(level.begin, probe_each(level, level.end));
      } else if (const std::uint64_t common = count(level); common > 0) {
        outcome = Outcome::optimum(level.begin, find(level, common));
      }
      if (outcome.count > 0) return outcome;
      rank = set_.next_one(level.end);
    }
    return {};
  }

 private:
  const Plan& plan_;
  const BitVector& set_;
  bool star_;
  Prober prober_;
};

}  // namespace

Outcome lead(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers) {
  Leader leader(plan, set, coins, peers);
  const Request& request = plan.request;
  const Range all{0, plan.items()};
  if (retrieves_all(plan))
    return Outcome::from_intersection(request, *plan.levels, leader.probe_each(all, all.end));
  if (request.operation == Operation::kSolve) return leader.search();
  const std::uint64_t count = leader.count(all);
  if (request.stops_at(count)) return Outcome::counted(request, count);
  return Outcome::from_intersection(request, *plan.levels, leader.find(all, count));
}

}  // namespace dofsp::paper::query
