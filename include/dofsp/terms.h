#pragma once

/// The words of a job, as its file has them.
namespace dofsp {

/// A threshold is an intersection that is listed only if it is large enough.
enum class Operation { kSolve, kIntersect, kThreshold, kCount };

namespace net {

enum class Randomness { kSeeded, kPads };

/// A helper is a holder with no set.
enum class Role { kLeader, kReplica, kHolder, kHelper, kSubmitter };

/// Whether a node with this role is a `Server`. The others only dial out.
constexpr bool listens(Role role) { return role != Role::kLeader && role != Role::kSubmitter; }

}  // namespace net
}  // namespace dofsp
