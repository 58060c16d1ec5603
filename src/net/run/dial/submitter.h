#pragma once

#include "net/run/dial/wait_rules.h"

namespace dofsp::net {

/// Hands in this party's input, in rank order: as a ballot to one holder, or as a share to each.
/// Returns the bytes sent. Throws `PeerError`.
std::uint64_t submit(const Membership& membership, const BitVector& input,
                     const WaitRules& rules = {}, const Reporter& report = {});

}  // namespace dofsp::net
