#pragma once

#include <vector>

#include "protocol/core/channel.h"
#include "protocol/ot/matrix.h"
#include "random/stream.h"

/// SoftSpokenOT's punctured trees. The extension's receiver knows all 16 seeds of each tree. Its
/// sender knows all but one, and which one is four bits of its secret.
namespace dofsp::ot {

/// Tree after tree.
using Seeds = std::vector<Block>;

Seeds grow_trees(Channel& channel, Stream& coins);

struct PuncturedTrees {
  Block secret;  ///< The paper's Δ.
  /// Each is numbered by its own number plus the missing one's, so a tree's first is unknown.
  Seeds seeds;
};

/// Throws `CaughtCheating` unless the seeds are those of whole trees.
PuncturedTrees learn_trees(Channel& channel, Stream& coins);

/// Of the one message after the base OTs: two sums for each level, and then the check.
inline constexpr std::size_t kTreeBytes = 2 * kRows * sizeof(Block) + (kTrees + 1) * 32;

}  // namespace dofsp::ot
