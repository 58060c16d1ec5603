#pragma once

#include "net/run/dial/watch.h"

namespace dofsp::net {

/// Hands a share of `set`, in rank order, to each holder. Returns the bytes sent.
/// Throws `PeerError`.
std::uint64_t submit(const Site& site, const BitVector& set, const Watch& watch = {});

}  // namespace dofsp::net
