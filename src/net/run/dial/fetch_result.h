#pragma once

#include <optional>

#include "net/run/dial/wait_rules.h"
#include "net/run/sealed_result.h"

namespace dofsp::net {

struct FetchedResult : PastResult {
  wire::ResultNote::Age age{};
};

/// The latest result, of one operation or of any. A submitter asks the holders, of which one is
/// enough, and a party that listens asks its own node. With `wait`, it asks until there is one
/// that is known not to be stale. Throws `PeerError`.
FetchedResult fetch_result(const Membership& membership, std::optional<Operation> operation,
                           bool wait, const WaitRules& rules = {}, const Reporter& report = {});

}  // namespace dofsp::net
