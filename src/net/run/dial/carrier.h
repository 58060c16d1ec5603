#pragma once

#include <span>

#include "net/run/dial/session.h"

namespace dofsp::net {

/// A call that carries ballots to one node. Both functions throw `PeerError` if the call fails.
class Carrier {
 public:
  /// A holder that is `passing_on` asks that they go no further.
  Carrier(const Membership& membership, NodeId node, const WaitRules& rules,
          bool passing_on = false);

  wire::Receipt deliver(std::string_view ballot);
  [[nodiscard]] std::uint64_t bytes() const { return session_.cost().bytes; }

 private:
  NodeId node_;
  Session session_;
};

struct Carried {
  std::vector<std::string> refusals;  ///< For each ballot. Empty where it was taken.
  std::uint64_t bytes = 0;
};

/// Hands ballots to the first holder that answers, and under `trio` to both. It warns if only one
/// has them. Throws `PeerError` if none answers.
Carried carry(const Membership& membership, std::span<const std::string_view> ballots,
              const WaitRules& rules, const Reporter& report);

}  // namespace dofsp::net
