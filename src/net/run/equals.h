#pragma once

#include "net/job/membership.h"
#include "protocol/scheme.h"

namespace dofsp::net {

/// Takes this node's part among equals. Whatever breaks the protocol is thrown as `Rejected`, with
/// the nodes that may be at fault.
Conclusion run_as_equal(const Membership& membership, const Plan& plan, const Holdings& holdings,
                        Peers& peers);

}  // namespace dofsp::net
