#pragma once

#include <functional>
#include <span>

#include "local/switchboard.h"

namespace dofsp {

/// Runs `part` for each of some nodes that wait for each other's messages. Each needs a thread for
/// its stack, but at most `threads` compute at once. The first node's is the caller's own. A node
/// that waits in vain gets a `ProtocolError`. Rethrows the first failure, once all have ended.
void confer(std::span<const NodeId> nodes, unsigned threads, const Tap& tap,
            const std::function<void(std::uint64_t, std::uint64_t)>& on_progress,
            const std::function<void(NodeId, Peers&)>& part);

}  // namespace dofsp
