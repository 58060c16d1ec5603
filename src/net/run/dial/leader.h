#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "local/runner.h"
#include "net/job/membership.h"
#include "net/run/dial/wait_rules.h"

/// What a node does by dialling out. Each function throws `PeerError`, naming the node at fault.
namespace dofsp::net {

/// Leads one run and announces its result. `set` is in rank order. A node that misses the
/// announcement gets a warning, since the result stands.
Run lead_run(const Membership& membership, Request request, const BitVector& set,
             const WaitRules& rules = {}, const Reporter& report = {});

struct NodeCheck {
  NodeId node = 0;
  std::optional<std::string> problem{};
  std::uint64_t runs_left = 0;  ///< By the run limit and by its pads.
};

/// Asks every listening node whether it is there, authentic, on the same job and catalog, and
/// able to run: its files are intact and can be written. Run counts that disagree get a warning.
std::vector<NodeCheck> check_nodes(const Membership& membership, const Reporter& report = {});
/// As the leader, goes through a whole handshake. It uses no run and no pad.
void rehearse(const Membership& membership);

}  // namespace dofsp::net
