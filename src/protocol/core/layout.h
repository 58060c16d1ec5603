#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "dofsp/options.h"
#include "protocol/core/message.h"

namespace dofsp {

/// What a node does in a scheme. A helper has the duty of a holder.
enum class Duty { kLead, kReplica, kHolder, kSubmitter };

struct Seat {
  Duty duty{};
  std::optional<std::size_t> party{};  ///< None for a helper. The leader is party 0.
  unsigned lane = 0;                   ///< Which of its party's replicas, or which holder.
};

/// Whether the leader holds shares too, and every holder works out the search for itself.
constexpr bool has_equals(Scheme scheme) {
  return scheme == Scheme::kPair || scheme == Scheme::kTrio;
}
/// Whether a scheme computes on shares of every set, and so needs no replicas.
constexpr bool has_gates(Scheme scheme) { return scheme == Scheme::kShares || has_equals(scheme); }
/// How many holders of such a scheme listen.
constexpr unsigned listening_holders(Scheme scheme) { return scheme == Scheme::kPair ? 1 : 2; }

/// The nodes of a job and their roles. Node 0 leads. Replicas follow party by party. Without
/// replicas, node i is party i, and the helpers come last.
class Layout {
 public:
  /// `replicas` has an entry for each party; the leader's is unused. Throws `InputError`.
  Layout(Scheme scheme, Topology topology, std::vector<unsigned> replicas, unsigned helpers = 0);

  [[nodiscard]] Scheme scheme() const { return scheme_; }
  [[nodiscard]] Topology topology() const { return topology_; }
  [[nodiscard]] std::size_t parties() const { return replicas_.size(); }
  [[nodiscard]] NodeId nodes() const { return static_cast<NodeId>(seats_.size()); }
  [[nodiscard]] const Seat& seat(NodeId node) const { return seats_.at(node); }
  /// How many of a party's replicas take part. The sieve uses two, and a ring the fewest.
  [[nodiscard]] unsigned replicas(std::size_t party) const { return replicas_[party]; }
  [[nodiscard]] NodeId replica(std::size_t party, unsigned lane) const {
    return first_[party] + lane;
  }
  [[nodiscard]] std::vector<NodeId> replicas_of(std::size_t party) const;
  /// The two nodes that end with shares of the intersection, under `sieve` and `shares`.
  [[nodiscard]] std::array<NodeId, 2> openers() const { return openers_; }
  /// The nodes that hold shares of every set, by lane. Among equals, the leader is the first.
  [[nodiscard]] const std::vector<NodeId>& holders() const { return holders_; }
  [[nodiscard]] bool has_helper() const { return !seats_.back().party; }

  /// The openers in ascending order, as a secret lists its members.
  [[nodiscard]] std::vector<NodeId> opener_group() const;
  /// The parties that hand in shares and are offline in a run.
  [[nodiscard]] std::vector<NodeId> submitters() const;

  /// Whether a node is one of three or more replicas, any two of which can answer without the rest.
  [[nodiscard]] bool can_be_left_out(NodeId node) const {
    const Seat& own = seat(node);
    return own.duty == Duty::kReplica && replicas(*own.party) > 2;
  }

  /// Whether the scheme works over F_q, as the paper's do.
  [[nodiscard]] bool uses_symbols() const {
    return scheme_ == Scheme::kPaper || scheme_ == Scheme::kNaive;
  }
  /// Whether the leader sends whole queries to every party: the two-party and star schemes.
  [[nodiscard]] bool uses_queries() const {
    return uses_symbols() && (parties() == 2 || topology_ == Topology::kStar);
  }
  /// Whether a node is online in a run and answers the leader.
  [[nodiscard]] bool serves(NodeId node) const {
    return seat(node).duty == Duty::kReplica || seat(node).duty == Duty::kHolder;
  }
  /// The one node besides the leader that this one sends to, if any.
  [[nodiscard]] std::optional<NodeId> successor(NodeId node) const;

 private:
  void seat_replicas();
  void seat_holders(unsigned helpers);

  Scheme scheme_;
  Topology topology_;
  std::vector<unsigned> replicas_;
  std::vector<NodeId> first_;
  std::vector<Seat> seats_;
  std::vector<NodeId> holders_;
  std::array<NodeId, 2> openers_{};
};

/// The helpers that a job cannot do without: one where two parties need three nodes.
inline unsigned fewest_helpers(Scheme scheme, std::size_t parties) {
  return has_gates(scheme) && parties <= listening_holders(scheme) ? 1 : 0;
}

/// Expands one replica count for all parties into one for each. Throws `InputError`.
std::vector<unsigned> replicas_for(std::size_t parties, const std::vector<unsigned>& given);

}  // namespace dofsp
