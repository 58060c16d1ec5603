#include "protocol/scheme.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "circuit/questions.h"
#include "problem/limits.h"
#include "problem/names.h"
#include "protocol/ending/opener.h"
#include "protocol/ending/schedule.h"
#include "protocol/pair/halves.h"
#include "protocol/paper/paper.h"
#include "protocol/shares/shares.h"
#include "protocol/sieve/sieve.h"
#include "protocol/trio/verified.h"

namespace dofsp {
namespace {

struct Parts {
  Outcome (*lead)(const Plan&, const BitVector&, Coins&, Peers&);
  std::unique_ptr<Node> (*make_node)(const Plan&, NodeId, const Holdings&, Coins&);
  std::vector<Secret> (*secrets)(const Plan&);
};

template <auto kMake>
std::unique_ptr<Node> replica(const Plan& plan, NodeId self, const Holdings& holdings,
                              Coins& coins) {
  return kMake(plan, self, *holdings.set, coins);
}

Parts parts_of(const Plan& plan) {
  using namespace paper;
  if (plan.layout.uses_queries())
    return {query::lead, replica<query::make_replica>, query::secrets};
  if (plan.layout.uses_symbols()) return {ring::lead, replica<ring::make_replica>, ring::secrets};
  if (plan.layout.scheme() == Scheme::kShares)
    return {shares::lead, shares::make_holder, opener_secrets};
  return {sieve::lead, replica<sieve::make_replica>, sieve::secrets};
}

void check_question_size(const Plan& plan) {
  if (plan.input_size() > kMaxInputBits) {
    throw InputError(
        fmt::format("a set with its ratings would take {} bits, and the limit is {}; use fewer "
                    "items, or a scale with fewer steps",
                    plan.input_size(), kMaxInputBits));
  }
  if (most_group_bytes(plan) > kMaxGroupBytes) {
    throw InputError(
        "so many items tie that the top ones could take over 512 MiB to open; lower --top, or give "
        "a score that ties less");
  }
}

}  // namespace

bool can_answer(Scheme scheme, const Criteria& criteria) {
  return has_gates(scheme) || (!criteria.adds() && (criteria.top == 0 || scheme == Scheme::kSieve));
}

void check_can_answer(Scheme scheme, const Criteria& criteria) {
  if (can_answer(scheme, criteria)) return;
  throw InputError(fmt::format(
      "the {} scheme cannot answer {}; use --scheme {}pair, trio or shares", name_of(scheme),
      criteria.adds() ? "a quorum, --most or a total" : "--top", criteria.adds() ? "" : "sieve, "));
}

Plan make_plan(Layout layout, const Levels& levels, Request request, bool as_published,
               const Criteria& criteria, std::vector<std::size_t> absent) {
  check_can_answer(layout.scheme(), criteria);
  if (request.operation == Operation::kThreshold && request.threshold == 0) {
    throw InputError("a threshold of 0 is always reached; give 1 or more, or no threshold");
  }
  if (as_published && !layout.uses_symbols()) {
    throw InputError(
        "only the paper and naive schemes are published; choose one, or drop --as-published");
  }
  if (!supports(layout, request.operation)) {
    throw InputError(
        "the paper has no count or threshold for a star of more than two parties; use --scheme "
        "sieve, or --topology ring");
  }
  Plan plan{std::move(layout), &levels, request, true, as_published};
  if (plan.layout.uses_symbols()) plan.field = paper::field_for(plan);
  plan.criteria = criteria.in(request.operation);
  plan.planes = criteria.planes();
  plan.absent = std::move(absent);
  if (has_gates(plan.layout.scheme())) {
    std::vector<std::size_t> answered;
    for (std::size_t party = 0; party < plan.layout.parties(); ++party) {
      if (!std::ranges::binary_search(plan.absent, party)) answered.push_back(party);
    }
    plan.circuit = std::make_shared<Circuit>(circuit_for(plan.criteria, answered));
  }
  check_question_size(plan);
  return plan;
}

bool supports(const Layout& layout, Operation operation) {
  return layout.scheme() != Scheme::kPaper || layout.topology() != Topology::kStar ||
         layout.parties() == 2 || operation == Operation::kSolve ||
         operation == Operation::kIntersect;
}

void publish_field(Plan& plan, const BitVector& leader_set) {
  if (plan.as_published && plan.layout.parties() == 2 && paper::searches_levels(plan)) {
    plan.field = paper::published_field(*plan.levels, leader_set);
  }
}

std::vector<std::string> cautions(const Plan& plan, bool networked) {
  std::vector<std::string> all;
  const bool naive = plan.layout.scheme() == Scheme::kNaive;
  if (naive) all.emplace_back("the naive scheme reveals the whole intersection to the leader");
  if (plan.as_published) {
    all.emplace_back(
        "as published, the schemes assume that something is common, and may answer wrongly if "
        "nothing is; the star's one multiplier lets the leader compare how many parties lack two "
        "items, and the two-party field tells the replicas about the size of the leader's largest "
        "level");
  }
  if (plan.criteria.prefer == Preference::kLowestTotal && plan.criteria.scale == Scale())
    all.emplace_back(
        "where ratings are answers, yes is 2 and maybe is 1, so the lowest total prefers maybe; "
        "for yes, maximize it");
  if (networked && plan.layout.uses_queries() && (naive || plan.operation() != Operation::kCount)) {
    all.emplace_back(
        "in this scheme a replica can count its queries, and so learns how far down its own set "
        "the leader went; the sieve has no such leak");
  }
  return all;
}

std::vector<Secret> secrets_of(const Plan& plan) {
  // Equals are linked directly, and make their keys within the run.
  return has_equals(plan.layout.scheme()) ? std::vector<Secret>() : parts_of(plan).secrets(plan);
}

std::unique_ptr<Node> make_node(const Plan& plan, NodeId self, const Holdings& holdings,
                                Coins& coins) {
  return parts_of(plan).make_node(plan, self, holdings, coins);
}

Outcome lead(const Plan& plan, const BitVector& set, Coins& coins, Peers& peers) {
  return parts_of(plan).lead(plan, set, coins, peers);
}

Conclusion take_part(const Plan& plan, NodeId self, const Holdings& holdings, Coins& coins,
                     Peers& peers) {
  if (plan.layout.scheme() == Scheme::kPair)
    return follow_search(plan, *pair::make_gates(plan, self, holdings, coins, peers), peers);
  trio::Verified gates(plan, self, holdings, coins.stream(Purpose::kOwn), peers);
  return follow_search(plan, gates, peers);
}

}  // namespace dofsp
