#pragma once

#include "local/runner.h"
#include "net/job/membership.h"
#include "net/run/dial/wait_rules.h"
#include "net/transport/frames.h"

namespace dofsp::net {

struct LedRun : Run {
  std::vector<wire::Submission> counted{};
};

/// Leads one run and announces its result. `set` is in rank order. A node that misses the
/// announcement gets a warning, since the result stands. Throws `PeerError`, naming the node at
/// fault.
LedRun lead_run(const Membership& membership, Request request, const BitVector& set,
                const WaitRules& rules = {}, const Reporter& report = {});

}  // namespace dofsp::net
