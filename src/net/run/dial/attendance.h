#pragma once

#include <map>

#include "net/run/dial/wait_rules.h"
#include "net/transport/frames.h"

namespace dofsp::net {

/// Who has answered, as the holders have it.
struct Roll {
  std::map<NodeId, wire::Submission> answers;  ///< The newest of each party that a run can use.
  std::string problem;                         ///< Why a run could not go ahead, if so.
  bool frozen = false;
  bool is_plain_wait = true;  ///< Every holder answered, and no answer is out of date.
};

/// Asks the holders, of which one is enough. With `wait`, it asks until a run could go ahead.
/// Throws `PeerError`.
Roll take_roll(const Membership& membership, bool wait, const WaitRules& rules);

}  // namespace dofsp::net
