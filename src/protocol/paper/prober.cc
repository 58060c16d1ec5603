#include "protocol/paper/prober.h"

#include <algorithm>
#include <utility>

#include "protocol/ending/schedule.h"
#include "protocol/paper/packing.h"

namespace dofsp::paper::query {
namespace {

// Answers are collected as the probes go out, so that memory does not grow with their number.
constexpr std::size_t kProbesInFlight = 256;

}  // namespace

Prober::Prober(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers)
    : plan_(plan),
      set_(set),
      coins_(coins.stream(Purpose::kSplit)),
      peers_(peers),
      parties_(plan.layout.parties()) {}

void Prober::probe(Range ranks, Answered answered) {
  if (awaited_.size() == kProbesInFlight) collect_one();
  for (std::size_t party = 1; party < parties_.size(); ++party) send_probe(party, ranks);
  ++sent_;
  awaited_.push_back(std::move(answered));
  peers_.progress(ranks.end, plan_.items());
}

void Prober::send_probe(std::size_t party, Range ranks) {
  const unsigned others = plan_.layout.replicas(party) - 1;
  const auto turn = static_cast<unsigned>(sent_ % others);
  const NodeId baseline = plan_.layout.replica(party, 0);
  std::vector<Symbols>& vector = parties_[party].vector;
  if (turn > 0 && masks_each_probe(plan_)) peers_.send(baseline, {Kind::kRepeat, {}, sent_});
  if (turn == 0) vector.clear();
  for (std::uint64_t i = 0; i < ceil_div(plan_.items(), plan_.tuning.chunk_symbols); ++i) {
    const Range chunk = chunk_of({0, plan_.items()}, plan_.tuning.chunk_symbols, i);
    Symbols query = turn == 0 ? coins_.symbols(plan_.field, chunk.size()) : vector[i];
    if (turn == 0) {
      peers_.send(baseline, carry(Kind::kQuery, chunk, sent_, query));
      if (others > 1) vector.push_back(query);
    }
    const std::uint64_t end = std::min(ranks.end, chunk.end);
    for (std::uint64_t rank = std::max(ranks.begin, chunk.begin); rank < end; ++rank) {
      const std::size_t at = rank - chunk.begin;
      if (set_.test(rank)) query.set(at, (query.at(at) + 1) % plan_.field);
    }
    peers_.send(baseline + 1 + turn, carry(Kind::kQuery, chunk, sent_, query));
  }
}

void Prober::collect_one() {
  const std::uint64_t index = sent_ - awaited_.size();
  const auto answer = [&](NodeId replica) {
    return unload_one(peers_.receive(replica), Kind::kAnswer, index, plan_.field);
  };
  std::uint64_t sum = 0;
  for (std::size_t party = 1; party < parties_.size(); ++party) {
    const auto turn = static_cast<unsigned>(index % (plan_.layout.replicas(party) - 1));
    if (turn == 0 || masks_each_probe(plan_))
      parties_[party].baseline = answer(plan_.layout.replica(party, 0));
    sum += subtract(answer(plan_.layout.replica(party, 1 + turn)), parties_[party].baseline,
                    plan_.field);
  }
  awaited_.front()(static_cast<std::uint32_t>(sum % plan_.field));
  awaited_.pop_front();
}

void Prober::finish_round() {
  if (!awaited_.empty()) peers_.begin_round();
  while (!awaited_.empty()) collect_one();
}

}  // namespace dofsp::paper::query
