#include "analysis/plan/planner.h"

#include "input/catalog/access.h"
#include "net/job/membership.h"
#include "protocol/scheme.h"

namespace dofsp::analysis {
namespace {

std::string collusion(const Layout& layout) {
  if (layout.scheme() == Scheme::kPair) return "the leader and the holder";
  if (has_gates(layout.scheme())) return "any two of the leader and the two holders";
  if (layout.scheme() == Scheme::kSieve)
    return "replicas of different lanes; the leader and a replica";
  return "any two nodes";
}

}  // namespace

std::uint64_t network_rounds(const Layout& layout) {
  for (NodeId node = 0; node < layout.nodes(); ++node) {
    if (layout.can_be_left_out(node)) return 4;
  }
  return layout.scheme() == Scheme::kPair ? 2 : layout.scheme() == Scheme::kTrio ? 4 : 3;
}

double estimate_seconds(const Plan& plan, const Bounds& bounds, const Forecast& forecast,
                        const Network& network) {
  // TCP and TLS take a round trip each, and a link between nodes takes one more to be accepted.
  const bool links =
      plan.layout.successor(has_gates(plan.layout.scheme()) ? plan.layout.holders().back() : 1)
          .has_value();
  const std::uint64_t hops =
      forecast.hops + 2 * (2 + network_rounds(plan.layout) + (links ? 3 : 0));
  return static_cast<double>(hops) * network.latency_seconds +
         forecast.bytes * bounds.busiest_share / network.bytes_per_second;
}

const Levels& levels_of(const Catalog& catalog) {
  return Access::items(catalog).ranking().levels();
}

std::vector<Proposal> propose(const Levels& levels, const std::vector<unsigned>& replicas,
                              std::optional<unsigned> helpers, const Network& network,
                              const Criteria& criteria) {
  std::vector<Proposal> proposals;
  for (const Scheme scheme : {Scheme::kSieve, Scheme::kShares, Scheme::kPaper, Scheme::kNaive,
                              Scheme::kPair, Scheme::kTrio}) {
    for (const Topology topology : {Topology::kRing, Topology::kStar}) {
      if (!can_answer(scheme, criteria) ||
          (topology == Topology::kStar && (has_gates(scheme) || replicas.size() == 2)))
        continue;
      const unsigned outside =
          has_gates(scheme) ? std::min(helpers.value_or(fewest_helpers(scheme, replicas.size())),
                                       listening_holders(scheme))
                            : 0;
      if (outside < fewest_helpers(scheme, replicas.size())) continue;
      const Plan plan =
          make_plan(Layout(scheme, topology, replicas, outside), levels, {}, false, criteria);
      Proposal proposal{scheme, topology, plan.layout.nodes() - plan.layout.submitters().size(),
                        collusion(plan.layout), solve_bounds(plan)};
      for (const Secret& secret : net::network_secrets(plan)) proposal.pad_bytes += secret.bytes;
      proposal.network_rounds = network_rounds(plan.layout);
      proposal.best_seconds =
          estimate_seconds(plan, proposal.bounds, proposal.bounds.best, network);
      proposal.worst_seconds =
          estimate_seconds(plan, proposal.bounds, proposal.bounds.worst, network);
      proposals.push_back(std::move(proposal));
    }
  }
  return proposals;
}

}  // namespace dofsp::analysis
