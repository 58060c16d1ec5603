#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "local/switchboard.h"
#include "protocol/scheme.h"

namespace dofsp {

struct LocalOptions {
  unsigned threads = 1;
  Tap tap{};
  std::function<void(std::uint64_t, std::uint64_t)> progress{};
  /// What each of the equals does. Tests and the audit put their own nodes in.
  std::function<Conclusion(const Plan&, NodeId, const Holdings&, Coins&, Peers&)> part = take_part;
};

struct Run {
  Outcome outcome;
  Cost cost;
  std::vector<std::size_t> absent{};
};

using AllCoins = std::vector<std::unique_ptr<Coins>>;

/// Seeded coins for every node, with keys drawn from `keys`. Each node gets only its own.
AllCoins deal_coins(const Plan& plan, Stream& keys);

/// Runs all the nodes of a plan in this process. `sets` has each party's input, in rank order.
Run run_locally(const Plan& plan, std::span<const BitVector* const> sets, const AllCoins& coins,
                const LocalOptions& options = {});

}  // namespace dofsp
