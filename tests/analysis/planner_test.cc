#include "analysis/plan/costs.h"

#include <nlohmann/json.hpp>

#include "protocol/ending/schedule.h"
#include "support/checks.h"
#include "support/jobs.h"
#include "support/polls.h"

namespace dofsp::test {
namespace {

// The worst case is found by trying the optimum in every level.
TEST(Planner, BoundsAreThoseOfMeasuredRuns) {
  Random random(8);
  for (int trial = 0; trial < 160; ++trial) {
    const std::size_t parties = between(random, 2, 5);
    const Levels levels = Instance::draw(random, 2, between(random, 1, 24)).levels;
    const auto scheme = Scheme(trial % 4);
    std::vector<unsigned> replicas(parties);
    for (unsigned& count : replicas) count = between(random, 2, 4);
    Plan plan = make_plan(Layout(scheme, Topology(random() % 2), replicas,
                                 scheme == Scheme::kShares ? between(random, 1, 2) : 0),
                          levels, {});
    plan.tuning = draw_tuning(random);
    plan.tuning.first_window = between(random, 1, 30);
    Cost worst;
    for (std::uint64_t level = 0; level < levels.count(); ++level) {
      Instance instance = Instance::worst(parties, levels);
      std::ranges::fill(instance.sets.begin() + 1, instance.sets.end(), BitVector(levels.items()));
      for (BitVector& set : instance.sets) set.set(levels.start(level));
      const Cost cost = instance.run(plan).cost;
      worst = {std::max(worst.rounds, cost.rounds), std::max(worst.bytes, cost.bytes)};
    }
    const analysis::Bounds bounds = analysis::solve_bounds(plan);
    ASSERT_EQ(bounds.worst.rounds, worst.rounds) << trial;
    ASSERT_EQ(bounds.worst.bytes, worst.bytes) << trial;

    // The best case: the whole first level is common, or under probes the leader has one item.
    Instance first{levels, std::vector(parties, BitVector(levels.items()))};
    for (std::uint64_t rank = 0; rank < (plan.layout.uses_queries() ? 1 : levels.start(1));
         ++rank) {
      for (BitVector& set : first.sets) set.set(rank);
    }
    const Cost best = first.run(plan).cost;
    ASSERT_EQ(bounds.best.rounds, best.rounds) << trial;
    ASSERT_EQ(bounds.best.bytes, best.bytes) << trial;
  }
}

TEST(Planner, TheCommandForecastsALargeRun) {
  const auto json = nlohmann::json::parse(
      run({"plan", "--items", "16777216", "--parties", "4", "--bandwidth", "1Gbit", "--json"}).out);
  const Instance instance = Instance::worst(4, Levels(1 << 24));
  for (const auto& [index, scheme, processes] :
       {std::tuple{0, Scheme::kSieve, 7}, {2, Scheme::kShares, 3}, {8, Scheme::kTrio, 3}}) {
    Plan plan = make_plan(Layout(scheme, Topology::kRing, {2, 2, 2, 2}), instance.levels, {});
    make_brisk(plan);
    const Cost cost = instance.run(plan).cost;
    EXPECT_EQ(json["schemes"][index]["processes"], processes);
    EXPECT_EQ(json["schemes"][index]["worst"]["bytes"], cost.bytes);
    EXPECT_EQ(json["schemes"][index]["worst"]["rounds"], cost.rounds);
  }
  expect_failure(run({"plan", "--items", "9", "--parties", "4", "--bandwidth", "fast"}), 2,
                 {"100Mbit"});
}

TEST(Planner, BoundsHoldForEveryQuestionAndAreMetWithoutAShortlist) {
  Random random(9);
  int exact = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Scheme scheme =
        std::array{Scheme::kSieve, Scheme::kShares, Scheme::kPair, Scheme::kTrio}[trial % 4];
    Poll poll = Poll::draw(random, scheme, 4, between(random, 1, 60));
    Plan plan = poll.plan(
        Layout(scheme, Topology::kRing, {2, 2, 2, 2}, has_gates(scheme) ? random() % 2 : 0));
    plan.tuning = draw_tuning(random);
    const analysis::Bounds bounds = analysis::solve_bounds(plan);
    const dofsp::Run run = poll.run(plan);
    ASSERT_LE(run.cost.bytes, bounds.worst.bytes) << trial;
    ASSERT_LE(run.cost.rounds, bounds.worst.rounds) << trial;
    if (poll.question.top > 1 || run.outcome.status != Status::kOptimal ||
        run.outcome.first_rank > 0)
      continue;
    ASSERT_EQ(run.cost.bytes, bounds.best.bytes) << trial;
    ASSERT_EQ(run.cost.rounds, bounds.best.rounds) << trial;
    ++exact;
  }
  EXPECT_GT(exact, 20);
}

}  // namespace
}  // namespace dofsp::test
