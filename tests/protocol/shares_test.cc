#include "support/checks.h"
#include "support/jobs.h"

namespace dofsp::test {
namespace {

Plan shares_plan(const Instance& instance, unsigned helpers, Request request = {}) {
  return make_plan(
      Layout(Scheme::kShares, Topology::kRing, std::vector(instance.sets.size(), 2U), helpers),
      instance.levels, request);
}

TEST(Shares, AgreesWithAPlainComputation) {
  Random random(6);
  for (int trial = 0; trial < 63 * 9; ++trial) {
    const std::size_t parties = 2 + trial % 63;
    const Instance instance =
        Instance::draw(random, parties, between(random, 1, trial % 7 == 0 ? 1000 : 140));
    Plan plan = shares_plan(instance, std::max(trial / 63 % 3, int{parties == 2}),
                            draw_request(random, instance));
    plan.seeded = random() % 2 == 0;
    if (random() % 4 != 0) plan.tuning = draw_tuning(random);
    const unsigned threads = between(random, 1, 2);
    ASSERT_EQ(instance.run(plan, trial, {threads}).outcome, instance.plain(plan.request)) << trial;
  }
}

TEST(Shares, TwoPartiesNeedAHelper) {
  EXPECT_THAT(error_of([] { shares_plan(Instance::worst(2, Levels(1)), 0); }),
              HasSubstr("add a helper"));
}

TEST(Shares, AWorstCaseSendsAtMostSevenBitsAnItemForEachParty) {
  constexpr std::uint64_t kItems = 1 << 20;
  for (const std::size_t parties : {2, 3, 4, 9, 64}) {
    const Instance instance = Instance::worst(parties, Levels(kItems));
    const dofsp::Run run = instance.run(shares_plan(instance, 2));
    EXPECT_EQ(run.outcome.first_rank, kItems - 1);
    EXPECT_LE(8 * run.cost.bytes, 7 * kItems * parties);
    EXPECT_GE(8 * run.cost.bytes, (6 * parties - 5) * kItems);
  }
}

TEST(Shares, AnEarlyOptimumCostsOneWindow) {
  Instance instance = Instance::worst(3, Levels(1 << 24));
  for (BitVector& set : instance.sets) set.set(5);
  EXPECT_LE(instance.run(shares_plan(instance, 0)).cost.bytes, 1'600'000U);
}

}  // namespace
}  // namespace dofsp::test
