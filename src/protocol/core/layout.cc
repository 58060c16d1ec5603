#include "protocol/core/layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "problem/limits.h"

namespace dofsp {
namespace {

void check_replica_count(unsigned count) {
  if (count < 2 || count > kMaxReplicas) {
    throw InputError(fmt::format(
        "a party needs 2 to {} replicas, not {}; to do without replicas, use the shares scheme",
        kMaxReplicas, count));
  }
}

}  // namespace

Layout::Layout(Scheme scheme, Topology topology, std::vector<unsigned> replicas, unsigned helpers)
    : scheme_(scheme), topology_(topology), replicas_(std::move(replicas)) {
  check_party_count(parties());
  seats_.push_back({Duty::kLead, 0});
  if (scheme == Scheme::kShares) {
    seat_holders(helpers);
  } else if (helpers == 0) {
    seat_replicas();
  } else {
    throw InputError("only the shares scheme has helpers; choose it, or drop the helpers");
  }
}

void Layout::seat_replicas() {
  std::for_each(replicas_.begin() + 1, replicas_.end(), check_replica_count);
  if (!uses_queries()) {
    const unsigned fewest = *std::min_element(replicas_.begin() + 1, replicas_.end());
    std::ranges::fill(replicas_, scheme_ == Scheme::kPaper ? fewest : 2);
  }
  first_.push_back(kLeader);
  for (std::size_t party = 1; party < parties(); ++party) {
    first_.push_back(nodes());
    for (unsigned lane = 0; lane < replicas_[party]; ++lane) {
      seats_.push_back({Duty::kReplica, party, lane});
    }
  }
  openers_ = {first_.back(), first_.back() + 1};
}

void Layout::seat_holders(unsigned helpers) {
  if (helpers > 2) throw InputError("shares has two holders, so at most 2 helpers; drop the rest");
  if (parties() + helpers < 3) {
    throw InputError(
        "shares needs three independent sides, the leader and two holders, and 2 parties are one "
        "too few; add a helper (--helpers), who sees no set");
  }
  for (std::size_t party = 1; party < parties(); ++party)
    seats_.push_back({Duty::kSubmitter, party});
  for (unsigned lane = 0; lane < 2; ++lane) {
    openers_[lane] = lane < helpers ? nodes() : 1 + lane - helpers;
    if (lane < helpers) seats_.emplace_back();
    seats_[openers_[lane]].duty = Duty::kHolder;
    seats_[openers_[lane]].lane = lane;
  }
}

std::vector<NodeId> Layout::replicas_of(std::size_t party) const {
  std::vector<NodeId> nodes(replicas_[party]);
  std::iota(nodes.begin(), nodes.end(), first_[party]);
  return nodes;
}

std::vector<NodeId> Layout::opener_group() const {
  return {std::min(openers_[0], openers_[1]), std::max(openers_[0], openers_[1])};
}

std::vector<NodeId> Layout::submitters() const {
  std::vector<NodeId> found;
  for (NodeId node = 0; node < nodes(); ++node) {
    if (seat(node).duty == Duty::kSubmitter) found.push_back(node);
  }
  return found;
}

std::optional<NodeId> Layout::successor(NodeId node) const {
  const Seat& own = seat(node);
  if (own.duty == Duty::kHolder) return openers_[1 - own.lane];
  if (own.duty != Duty::kReplica || topology_ == Topology::kStar || *own.party + 1 == parties()) {
    return std::nullopt;
  }
  return replica(*own.party + 1, own.lane);
}

std::vector<unsigned> replicas_for(std::size_t parties, const std::vector<unsigned>& given) {
  check_party_count(parties);
  if (given.size() == parties) return given;
  if (given.size() != 1) {
    throw InputError(
        fmt::format("there are {} replica counts for {} parties; give one for all, or one for each "
                    "party, the leader too",
                    given.size(), parties));
  }
  std::vector<unsigned> each(parties, given.front());
  return each;
}

}  // namespace dofsp
