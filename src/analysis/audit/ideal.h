#pragma once

#include "protocol/scheme.h"

/// The schemes of equals have more coins than can be enumerated. So their oblivious transfers,
/// proofs and tests become ideal boxes, which give each node its output and nothing else. The
/// circuits, the shares, the search and the openings are the shipped code.
namespace dofsp::analysis {

/// A message of this kind is an input to a box, and is in no node's view.
inline constexpr Kind kIntoBox = Kind::kCheck;

/// The coins that each two nodes of a trio share, in place of their key.
std::vector<Secret> ideal_secrets(const Plan& plan);
Conclusion take_ideal_part(const Plan& plan, NodeId self, const Holdings& holdings, Coins& coins,
                           Peers& peers);

}  // namespace dofsp::analysis
