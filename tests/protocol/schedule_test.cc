#include "protocol/ending/schedule.h"

#include "support/checks.h"
#include "support/jobs.h"

namespace dofsp::test {
namespace {

Plan scheduled(const Instance& instance, Scheme scheme, Request request = {}) {
  const std::size_t parties = instance.sets.size();
  return make_plan(
      Layout(scheme, Topology::kRing, std::vector(parties, 2U), fewest_helpers(scheme, parties)),
      instance.levels, request);
}

TEST(Schedule, TheBriskOneGivesTheSameAnswers) {
  Random random(19);
  for (int trial = 0; trial < 160; ++trial) {
    const Scheme scheme =
        std::array{Scheme::kSieve, Scheme::kShares, Scheme::kTrio, Scheme::kPair}[trial % 4];
    const Instance instance =
        Instance::draw(random, between(random, 2, 5), between(random, 1, 1500));
    const Request request = draw_request(random, instance);
    Plan plan = scheduled(instance, scheme, request);
    plan.tuning = draw_tuning(random);
    plan.tuning.first_window = between(random, 1, 12);
    make_brisk(plan);
    ASSERT_EQ(instance.run(plan, trial, {1U + trial / 4 % 2}).outcome, instance.plain(request))
        << trial;
  }
}

// These sizes are part of the wire protocol.
TEST(Schedule, ItsSizesNeverChange) {
  const Instance instance{Levels(1 << 28), std::vector(4, BitVector())};
  const auto powers = [](const Plan& plan) {
    std::vector<double> all;
    for (const Range window : windows_of(plan)) all.push_back(window.size() / 1048576.0);
    return all;
  };
  using testing::ElementsAre;
  Plan shares = scheduled(instance, Scheme::kShares), pair = scheduled(instance, Scheme::kPair);
  EXPECT_THAT(powers(shares), ElementsAre(1, 2, 4, 8, 16, 32, 64, 129));
  make_brisk(shares);
  make_brisk(pair);
  EXPECT_THAT(powers(shares), ElementsAre(16, 32, 64, 144));
  EXPECT_THAT(powers(pair), ElementsAre(1, 16, 64, 64, 64, 47));
  EXPECT_EQ(shares.tuning.fan_out, 4096U);
  EXPECT_EQ(shares.tuning.chunks_in_flight, 8U);
  EXPECT_EQ(pair.tuning.slab_bits, 1U << 25);
  EXPECT_EQ(pair.tuning.batches_in_flight, 64U);
}

}  // namespace
}  // namespace dofsp::test
