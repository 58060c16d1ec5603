#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "analysis/study/study.h"
#include "protocol/scheme.h"
#include "random/sources.h"

namespace dofsp::analysis {

Simulator::Simulator(const StudyCase& study, std::uint64_t seed) : study_(study), seed_(seed) {}

std::uint64_t Simulator::symbols(Scheme scheme, const std::vector<unsigned>& scores) {
  std::vector<unsigned> order(study_.size);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](unsigned item) { return scores[item]; });
  std::vector<std::uint32_t> starts;
  BitVector everything(study_.size);
  BitVector common(study_.size);
  for (std::uint32_t rank = 0; rank < study_.size; ++rank) {
    if (rank == 0 || scores[order[rank]] != scores[order[rank - 1]]) starts.push_back(rank);
    everything.set(rank);
    if (order[rank] < study_.common) common.set(rank);
  }
  const Levels levels(study_.size, starts);
  std::vector<const BitVector*> sets = {&everything, &common};
  if (study_.setup != Setup::kTwoParty) sets.push_back(&everything);
  const Topology topology = study_.setup == Setup::kRing ? Topology::kRing : Topology::kStar;
  Plan plan = make_plan(Layout(scheme, topology, std::vector(sets.size(), 2U)), levels, {}, true);
  publish_field(plan, everything);

  // The streams run on from trial to trial: two replicas of a party always draw alike.
  AllCoins& coins = coins_.at(static_cast<std::size_t>(scheme));
  if (coins.empty()) {
    KeyStream keys(Hasher("dofsp study coins").add(seed_).finish());
    coins = deal_coins(plan, keys);
  }
  const Run run = run_locally(plan, sets, coins);
  if (run.outcome != Outcome::from_intersection({}, levels, common))
    throw std::logic_error("a simulated run was wrong");
  return run.cost.symbols;
}

StudyRow run_study(const StudyCase& study, std::uint64_t trials, std::uint64_t seed) {
  StudyRow row{study, exact_p_eq(study)};
  Simulator simulator(study, seed);
  KeyStream dice(Hasher("dofsp study scores").add(seed).add(study.tau).add(study.common).finish());
  std::vector<unsigned> scores(study.size);
  row.naive_symbols = simulator.symbols(Scheme::kNaive, scores);
  std::uint64_t equal = 0;
  std::uint64_t total = 0;
  for (std::uint64_t trial = 0; trial < trials; ++trial) {
    std::ranges::fill(scores, study.tau);
    dice.choose(scores);
    const std::uint64_t symbols = simulator.symbols(Scheme::kPaper, scores);
    equal += symbols == row.naive_symbols ? 1 : 0;
    total += symbols;
  }
  const auto n = static_cast<double>(trials);
  const double p = row.simulated = static_cast<double>(equal) / n;
  constexpr double kZ = 3.2905267;
  const double centre = p + kZ * kZ / (2 * n);
  const double radius = kZ * std::sqrt(p * (1 - p) / n + kZ * kZ / (4 * n * n));
  row.low = equal == 0 ? 0 : (centre - radius) / (1 + kZ * kZ / n);
  row.high = equal == trials ? 1 : (centre + radius) / (1 + kZ * kZ / n);
  row.mean_symbols = static_cast<double>(total) / n;
  return row;
}

}  // namespace dofsp::analysis
