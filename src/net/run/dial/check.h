#pragma once

#include <optional>
#include <string>
#include <vector>

#include "net/run/dial/wait_rules.h"

namespace dofsp::net {

struct NodeCheck {
  NodeId node = 0;
  std::optional<std::string> problem{};
  std::uint64_t runs_left = 0;  ///< By the run limit and by its pads.
};

/// Asks every listening node whether it is there, authentic, on the same job and catalog, and
/// able to run: its files are intact and can be written. Run counts that disagree get a warning.
std::vector<NodeCheck> check_nodes(const Membership& membership, const WaitRules& rules,
                                   const Reporter& report);
/// As the leader, goes through a whole handshake. It uses no run and no pad. Returns the parties
/// that a run would go ahead without. Throws `PeerError`.
std::vector<std::size_t> rehearse(const Membership& membership, const WaitRules& rules);

}  // namespace dofsp::net
