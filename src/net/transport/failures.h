#pragma once

#include <string>

#include "protocol/core/message.h"

namespace dofsp::net {

/// A node could not reach its successor, so the leader names that one.
class LostPeer : public PeerError {
 public:
  LostPeer(NodeId lost, const std::string& cause) : PeerError(cause), node(lost) {}
  NodeId node;
};

/// No connection could be made.
class Unreachable : public PeerError {
 public:
  using PeerError::PeerError;
};

/// A node found that the announced result cannot be right.
class Rejected : public PeerError {
 public:
  using PeerError::PeerError;
};

inline constexpr const char* kForeignResult =
    "the result is not in this party's own set, so a node cheated or holds damaged data";

/// A node has no result for the caller. Every version words it with this start.
inline constexpr const char* kNoResultYet = "no run has finished yet";
inline constexpr const char* kAskAgain =
    " that this party can read, or none of that operation; ask again after one has, or give --wait";

/// A concurrent run took the same pad slot. A new handshake will choose the next.
class SlotTaken : public PeerError {
 public:
  using PeerError::PeerError;
};

}  // namespace dofsp::net
