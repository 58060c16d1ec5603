#include "protocol/scheme.h"

#include <utility>

#include "protocol/sieve/sieve.h"

namespace dofsp {

Plan make_plan(Layout layout, const Levels& levels, Request request, bool as_published) {
  if (request.operation == Operation::kThreshold && request.threshold == 0) {
    throw InputError("a threshold of 0 is always reached; give 1 or more, or no threshold");
  }
  if (layout.scheme() != Scheme::kSieve) throw InputError("use the sieve scheme");
  return {std::move(layout), &levels, request, true, as_published};
}

std::vector<Secret> secrets_of(const Plan& plan) { return sieve::secrets(plan); }

std::unique_ptr<Node> make_node(const Plan& plan, NodeId self, Holdings holdings, Coins& coins) {
  return sieve::make_replica(plan, self, *holdings.set, coins);
}

Outcome lead(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers) {
  return sieve::lead(plan, set, coins, peers);
}

}  // namespace dofsp
