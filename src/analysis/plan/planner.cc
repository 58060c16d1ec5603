#include "analysis/plan/planner.h"

#include "input/catalog/access.h"
#include "net/job/membership.h"
#include "protocol/ending/schedule.h"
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
  // TCP, TLS and HTTP/2 take a round trip each. A link between nodes takes two more to come up, and
  // one to be accepted, which holders overlap with the leader's round.
  const bool gates = has_gates(plan.layout.scheme());
  const bool links = plan.layout.successor(gates ? plan.layout.holders().back() : 1).has_value();
  const std::uint64_t linking = !links ? 0 : gates && plan.brisk ? 2 : 3;
  const std::uint64_t hops = forecast.hops + 2 * (3 + network_rounds(plan.layout) + linking);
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
      const Plan with_pads =
          make_plan(Layout(scheme, topology, replicas, outside), levels, {}, false, criteria);
      Plan plan = with_pads;
      if (can_be_brisk(plan)) make_brisk(plan);
      Proposal proposal{scheme, topology, plan.layout.nodes() - plan.layout.submitters().size(),
                        collusion(plan.layout), solve_bounds(plan)};
      for (const Secret& secret : net::network_secrets(with_pads))
        proposal.pad_bytes += secret.bytes;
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
