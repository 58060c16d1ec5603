#pragma once

#include <map>
#include <optional>

#include "support/polls.h"
#include "support/tampering.h"

namespace dofsp::test {

/// How one node of a trio, or one submitter, strays. By default it does not.
struct Cheat {
  NodeId node = kLeader;
  /// Changes a message on its way.
  Tampering::Change on_wire = [](NodeId, Message&) { return true; };
  /// Changes a share as it is made, so that the cheat's own copy and its proofs go along with it.
  std::function<void(Kind, Bytes&)> at_source = [](Kind, Bytes&) {};
  /// Changes what a node holds of the ballots.
  std::function<void(NodeId, Holdings&)> in_ballots = [](NodeId, Holdings&) {};
};

/// What came of a run at one node.
struct Fate {
  std::optional<Outcome> outcome;
  std::string abort;
  std::string revealed;  ///< Every test's outcome and every opening, in order.
  std::vector<std::pair<NodeId, Message>> sent;
};

/// Whether a node sent any part of a test or an opening after this layer of gates, counted from 0.
bool opens_after(const Fate& fate, std::size_t layer);

/// By node.
std::map<NodeId, Fate> run_with(const Poll& poll, const Plan& plan, const Cheat& cheat,
                                std::uint64_t seed = 1);

}  // namespace dofsp::test
