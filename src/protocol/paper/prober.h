#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "protocol/core/node.h"
#include "protocol/paper/paper.h"

namespace dofsp::paper::query {

/// On a star every probe has a multiplier and a mask of its own, unless run as published.
inline bool masks_each_probe(const Plan& plan) {
  return plan.layout.parties() > 2 && !plan.as_published;
}

/// The leader's probes. A probe sends h + v to one replica of every party, where v is part of the
/// leader's set; the party's first replica, its baseline, has h alone. One h serves a probe for
/// each of the other replicas. Queries stream out in chunks, and only the current h is kept.
class Prober {
 public:
  /// Gets the sum over all parties of a probe's answer less the baseline's.
  using Answered = std::function<void(std::uint32_t)>;

  Prober(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers);

  /// Probes the part of the leader's set within `ranks`.
  void probe(Range ranks, Answered answered);
  /// Waits for every answer: one round.
  void finish_round();

 private:
  struct Party {
    std::vector<Symbols> vector;  // h, in chunks
    std::uint32_t baseline = 0;
  };

  void send_probe(std::size_t party, Range ranks);
  void collect_one();

  const Plan& plan_;
  const BitVector& set_;
  Stream& coins_;
  Peers& peers_;
  std::vector<Party> parties_;
  std::uint64_t sent_ = 0;
  std::deque<Answered> awaited_;
};

}  // namespace dofsp::paper::query
