#pragma once

#include <memory>
#include <vector>

#include "protocol/core/node.h"
#include "protocol/core/plan.h"

/// The schemes of Meel and Ulukus, and their naive baselines, over F_q.
namespace dofsp::paper {

/// The field that public facts call for.
std::uint32_t field_for(const Plan& plan);
/// The two-party field as published: it depends on the leader's set.
std::uint32_t published_field(const Levels& levels, const BitVector& leader_set);

/// Whether the run retrieves the whole intersection, as the naive schemes and `intersect` do.
inline bool retrieves_all(const Plan& plan) {
  return plan.layout.scheme() == Scheme::kNaive || plan.operation() == Operation::kIntersect;
}

/// Whether the run goes down the levels, and stops at the first with a common item.
inline bool searches_levels(const Plan& plan) {
  return plan.operation() == Operation::kSolve && !retrieves_all(plan);
}

/// CarPSI-ring and FindPSI-ring, for more than two parties on a ring.
namespace ring {
Outcome lead(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers);
std::unique_ptr<Node> make_replica(const Plan& plan, NodeId self, const BitVector& set,
                                   Coins& coins);
std::vector<Secret> secrets(const Plan& plan);
}  // namespace ring

/// The two-party and star schemes, in which the leader sends queries of K symbols.
namespace query {
Outcome lead(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers);
std::unique_ptr<Node> make_replica(const Plan& plan, NodeId self, const BitVector& set,
                                   Coins& coins);
std::vector<Secret> secrets(const Plan& plan);
}  // namespace query

}  // namespace dofsp::paper
