#pragma once

#include <functional>

#include "net/run/dial/handshake.h"

/// The leader's view of who has answered, from the holders' welcomes.
namespace dofsp::net {

/// A holder has ballots that the other lacks.
class BallotsBehind : public PeerError {
 public:
  explicit BallotsBehind(std::map<NodeId, std::vector<NodeId>> newer)
      : PeerError("a ballot has yet to reach both holders; run again"), parties(std::move(newer)) {}

  std::map<NodeId, std::vector<NodeId>> parties;  ///< By the holder that has them.
};

/// The parties that the run goes ahead without. Throws `PeerError`, naming the parties, unless
/// enough have answered and the holders have the same submissions.
std::vector<std::size_t> absent_from(const Membership& membership, const Welcomes& welcomes);

/// Where the leader holds shares too, opens its part of each ballot. The labels are then the ones
/// that it has checked. Throws `PeerError`.
Holdings open_leaders_parts(const Membership& membership, const Plan& plan, wire::Welcome& welcome);

/// Makes an attempt. If it finds ballots behind, has them passed on, and makes another.
void with_ballots_in_step(const Membership& membership, const WaitRules& rules,
                          const std::function<void()>& attempt);

}  // namespace dofsp::net
