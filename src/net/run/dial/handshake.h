#pragma once

#include <map>
#include <optional>
#include <string>

#include "net/run/dial/session.h"

/// The leader's side of what comes before a run. No set, share or query moves here.
namespace dofsp::net {

using Welcomes = std::map<NodeId, wire::Welcome>;

/// The nodes that are online in a run.
std::vector<NodeId> servers_of(const Layout& layout);

/// Round one: every node checks the caller, the job, the catalog and its policy.
Welcomes greet(Session& session, const Frame& hello);

/// A warning, if the nodes have counted different numbers of runs.
std::optional<std::string> compare_run_counts(const Membership& membership,
                                              const Welcomes& welcomes);

/// Round two: the nodes agree on their randomness, dial their successors, and show that siblings
/// hold the same data. Where a party has three replicas, that takes one round more. Returns the
/// frame that starts the run on each node.
std::map<NodeId, Frame> broker(const Membership& membership, const Plan& plan, Session& session,
                               const Welcomes& welcomes);

std::string new_run_id();

}  // namespace dofsp::net
