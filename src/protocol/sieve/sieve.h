#pragma once

#include <memory>
#include <vector>

#include "protocol/core/node.h"
#include "protocol/core/plan.h"

/// The sieve: two lanes carry XOR shares of the running intersection past every party.
namespace dofsp::sieve {

Outcome lead(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers);
std::unique_ptr<Node> make_replica(const Plan& plan, NodeId self, const BitVector& set,
                                   Coins& coins);
std::vector<Secret> secrets(const Plan& plan);

}  // namespace dofsp::sieve
