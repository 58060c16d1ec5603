#pragma once

#include "protocol/core/node.h"
#include "protocol/equals/gates.h"

namespace dofsp {

/// What one of the equals ends with.
struct Conclusion {
  Outcome outcome;  ///< A helper's has no items and no count.
  /// This node's wires of all that was opened to the parties: any count, and then each group.
  std::vector<Bytes> disclosed{};
  Digest run_tag{};
};

/// Answers the plan's question over a scheme's gates. Throws `ProtocolError`.
Conclusion follow_search(const Plan& plan, Gates& gates, Peers& peers);

/// The outcome that such openings spell. `groups` are those of a `solve`. Throws `ProtocolError`
/// if they cannot be a run's.
Outcome outcome_of(const Plan& plan, const std::vector<Opening>& groups,
                   const std::vector<Bytes>& opened);

}  // namespace dofsp
