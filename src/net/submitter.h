#pragma once

#include <optional>

#include "net/sealed_result.h"
#include "net/watch.h"

/// What a party does that neither leads nor holds. Each function throws `PeerError`.
namespace dofsp::net {

/// Hands a share of `set`, in rank order, to each holder. Returns the bytes sent.
std::uint64_t submit(const Site& site, const BitVector& set, const Watch& watch = {});

/// The latest result that a holder has. One holder is enough.
PastResult fetch_result(const Site& site);

}  // namespace dofsp::net
