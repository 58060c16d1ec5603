#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <thread>

#include "dofsp/dofsp.h"
#include "input/catalog/access.h"
#include "local/runner.h"
#include "protocol/scheme.h"
#include "random/sources.h"

namespace dofsp {
namespace {

// The paper's l*: the party whose whole set would be the cheapest to probe.
std::size_t cheapest_leader(std::span<const Set> sets, const std::vector<unsigned>& replicas) {
  std::vector<std::uint64_t> costs;
  for (std::size_t leader = 0; leader < sets.size(); ++leader) {
    const std::uint64_t probes = sets[leader].size();
    std::uint64_t cost = 0;
    for (std::size_t other = 0; other < sets.size(); ++other) {
      if (other == leader) continue;
      // A party with no second replica can only lead.
      cost += replicas[other] < 2 ? UINT64_MAX / sets.size()
                                  : probes + ceil_div(probes, replicas[other] - 1);
    }
    costs.push_back(cost);
  }
  return static_cast<std::size_t>(std::ranges::min_element(costs) - costs.begin());
}

Result run(const Catalog& catalog, std::span<const Set> sets, const Options& options,
           Request request) {
  std::vector<unsigned> replicas = replicas_for(sets.size(), options.replicas);
  Criteria criteria = Criteria::of(options.question, sets.size()).in(request.operation);
  check_can_answer(options.scheme, criteria);
  if (!criteria.required.empty() && criteria.quorum == 0 && criteria.prefer != Preference::kMost)
    tell(options.report, Severity::kNote,
         "every party must accept anyway, so --require changes nothing without --quorum or --most");
  std::vector<std::shared_ptr<const BitVector>> inputs;
  std::vector<const BitVector*> bits;
  for (const Set& set : sets)
    bits.push_back(inputs.emplace_back(Access::input(set, catalog, criteria)).get());
  const std::size_t leader = options.leader ? *options.leader : cheapest_leader(sets, replicas);
  if (leader >= sets.size()) {
    throw InputError(
        fmt::format("the leader is not one of the {} parties; choose one of them", sets.size()));
  }
  if (!options.leader) {
    tell(options.report, Severity::kNote, fmt::format("party {} leads", leader + 1));
  }
  std::rotate(bits.data(), &bits[leader], &bits[leader] + 1);
  std::rotate(replicas.data(), &replicas[leader], &replicas[leader] + 1);
  for (std::size_t& party : criteria.required)
    party = party == leader ? 0 : party < leader ? party + 1 : party;
  std::ranges::sort(criteria.required);

  const RankedItems& items = Access::items(catalog);
  const unsigned helpers = options.helpers.value_or(fewest_helpers(options.scheme, sets.size()));
  Plan plan = make_plan(Layout(options.scheme, options.topology, replicas, helpers),
                        items.ranking().levels(), request, options.as_published, criteria);
  if (!options.helpers && helpers > 0)
    tell(options.report, Severity::kNote, "two parties need a helper, so one was added");
  publish_field(plan, *bits.front());
  for (const std::string& caution : cautions(plan, false))
    tell(options.report, Severity::kWarning, caution);

  // Here a round costs nothing, while a large window's fresh pages and its many tests do.
  if (items.size() > (1 << 25) && !has_equals(options.scheme)) {
    plan.tuning.largest_window = 1 << 24;
    plan.tuning.fan_out = 16;
  }

  // There are two lanes or three nodes to share out, and a small job is over before a thread has
  // started.
  const bool equals = has_equals(options.scheme);
  const unsigned automatic =
      items.size() < (1 << 22) && !equals ? 1 : std::thread::hardware_concurrency();
  const unsigned threads =
      std::clamp(options.threads == 0 ? automatic : options.threads, 1U, equals ? 3U : 2U);
  SystemStream keys;
  const Run done = run_locally(plan, bits, deal_coins(plan, keys), {threads, {}, options.progress});
  return items.to_result(done.outcome, criteria, sets.size(), done.cost);
}

}  // namespace

Result solve(const Catalog& catalog, std::span<const Set> sets, const Options& options) {
  return run(catalog, sets, options, {Operation::kSolve});
}

Result intersect(const Catalog& catalog, std::span<const Set> sets, const Options& options,
                 std::optional<std::uint64_t> threshold) {
  return run(catalog, sets, options,
             {threshold ? Operation::kThreshold : Operation::kIntersect, threshold.value_or(0)});
}

Result count(const Catalog& catalog, std::span<const Set> sets, const Options& options) {
  return run(catalog, sets, options, {Operation::kCount});
}

}  // namespace dofsp
