#pragma once

#include <memory>
#include <string>
#include <vector>

#include "protocol/core/node.h"
#include "protocol/core/plan.h"
#include "protocol/equals/follow.h"

/// The one way into every scheme, for the local runner, the network and the audit alike.
/// A plan, a set and coins must outlive whatever is given them.
namespace dofsp {

/// Throws `InputError` if the scheme cannot do what is asked.
Plan make_plan(Layout layout, const Levels& levels, Request request, bool as_published = false,
               const Criteria& criteria = {}, std::vector<std::size_t> absent = {});
bool can_answer(Scheme scheme, const Criteria& criteria);
/// Throws `InputError`, which names a scheme that can.
void check_can_answer(Scheme scheme, const Criteria& criteria);

bool supports(const Layout& layout, Operation operation);

/// As published, the two-party field depends on the leader's set. Other plans stay as they are.
void publish_field(Plan& plan, const BitVector& leader_set);

/// What a user should know that a run reveals or assumes.
std::vector<std::string> cautions(const Plan& plan, bool networked);

/// The common randomness of a run.
std::vector<Secret> secrets_of(const Plan& plan);

std::unique_ptr<Node> make_node(const Plan& plan, NodeId self, const Holdings& holdings,
                                Coins& coins);

/// Runs the leader to the end.
Outcome lead(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers);

/// Among equals, this runs any holder to the end, in place of those two.
Conclusion take_part(const Plan& plan, NodeId self, const Holdings& holdings, Coins& coins,
                     Peers& peers);

}  // namespace dofsp
