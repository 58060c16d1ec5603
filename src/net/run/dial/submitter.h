#pragma once

#include "net/run/dial/wait_rules.h"

namespace dofsp::net {

/// Hands a share of `set`, in rank order, to each holder. Returns the bytes sent.
/// Throws `PeerError`.
std::uint64_t submit(const Membership& membership, const BitVector& set,
                     const WaitRules& rules = {});

}  // namespace dofsp::net
