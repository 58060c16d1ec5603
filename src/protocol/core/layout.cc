#include "protocol/core/layout.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "problem/limits.h"
#include "problem/names.h"

namespace dofsp {
namespace {

void check_replica_count(unsigned count) {
  if (count < 2 || count > kMaxReplicas) {
    throw InputError(fmt::format(
        "a party needs 2 to {} replicas, not {}; to do without replicas, use pair or trio",
        kMaxReplicas, count));
  }
}

}  // namespace

Layout::Layout(Scheme scheme, Topology topology, std::vector<unsigned> replicas, unsigned helpers)
    : scheme_(scheme), topology_(topology), replicas_(std::move(replicas)) {
  check_party_count(parties());
  seats_.push_back({Duty::kLead, 0});
  if (has_gates(scheme)) {
    seat_holders(helpers);
  } else if (helpers == 0) {
    seat_replicas();
  } else {
    throw InputError(
        "a scheme with replicas has no helpers; choose pair, trio or shares, or drop the helpers");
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
  const unsigned places = listening_holders(scheme_);
  if (helpers > places) {
    throw InputError(fmt::format("{} has {} besides the leader, so at most {}; drop the rest",
                                 name_of(scheme_), places == 1 ? "one holder" : "two holders",
                                 places == 1 ? "1 helper" : "2 helpers"));
  }
  if (helpers < fewest_helpers(scheme_, parties())) {
    throw InputError(fmt::format(
        "{} needs three independent sides, the leader and two holders, and 2 parties are one "
        "too few; add a helper (--helpers), who sees no set, or use --scheme pair",
        name_of(scheme_)));
  }
  for (std::size_t party = 1; party < parties(); ++party)
    seats_.push_back({Duty::kSubmitter, party});
  if (has_equals(scheme_)) holders_.push_back(kLeader);
  for (unsigned place = 0; place < places; ++place) {
    openers_[place] = place < helpers ? nodes() : 1 + place - helpers;
    if (place < helpers) seats_.emplace_back();
    seats_[openers_[place]].duty = Duty::kHolder;
    seats_[openers_[place]].lane = static_cast<unsigned>(holders_.size());
    holders_.push_back(openers_[place]);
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
  if (own.duty == Duty::kHolder && scheme_ != Scheme::kPair)
    return openers_[node == openers_[0] ? 1 : 0];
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
