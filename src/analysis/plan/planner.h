#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/plan/costs.h"
#include "dofsp/catalog.h"

namespace dofsp::analysis {

/// What a network adds: the handshake's rounds, and those that hand the result out.
std::uint64_t network_rounds(const Layout& layout);

struct Network {
  double bytes_per_second = 0;  ///< For each node, each way.
  double latency_seconds = 0;   ///< One way.
};

struct Proposal {
  Scheme scheme{};
  Topology topology{};
  std::uint64_t processes = 0;  ///< Online during a run, the leader's included.
  std::string must_not_collude;
  Bounds bounds;
  std::uint64_t pad_bytes = 0;  ///< Of common randomness a run, counting each pad once.
  double best_seconds = 0;
  double worst_seconds = 0;
  std::uint64_t network_rounds = 0;
};

/// The time on the network alone: reading files and computing are left out.
double estimate_seconds(const Plan& plan, const Bounds& bounds, const Forecast& forecast,
                        const Network& network);

/// All that a plan depends on in a catalog.
const Levels& levels_of(const Catalog& catalog);

/// What `solve` would take under each scheme that can answer.
std::vector<Proposal> propose(const Levels& levels, const std::vector<unsigned>& replicas,
                              std::optional<unsigned> helpers, const Network& network,
                              const Criteria& criteria);

}  // namespace dofsp::analysis
