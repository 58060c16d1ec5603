#include <set>

#include "protocol/ending/schedule.h"
#include "support/checks.h"
#include "support/jobs.h"

namespace dofsp::test {
namespace {

Plan sieve_plan(const Instance& instance, Request request = {},
                Topology topology = Topology::kRing) {
  return make_plan(Layout(Scheme::kSieve, topology, std::vector(instance.sets.size(), 2U)),
                   instance.levels, request);
}

TEST(Sieve, AgreesWithAPlainComputation) {
  Random random(1);
  const std::vector<std::uint64_t> sizes = {1,   2,   7,   8,   9,   63,  64,  65,
                                            127, 128, 129, 255, 256, 257, 1000};
  for (int trial = 0; trial < 1200; ++trial) {
    const std::size_t parties = trial % 200 == 0 ? 256 : between(random, 2, 7);
    const Instance instance = Instance::draw(random, parties, sizes[random() % sizes.size()]);
    Plan plan = sieve_plan(instance, draw_request(random, instance), Topology(random() % 2));
    plan.seeded = random() % 2 == 0;
    if (random() % 4 != 0) plan.tuning = draw_tuning(random);
    const unsigned threads = between(random, 1, 2);
    ASSERT_EQ(instance.run(plan, trial, {threads}).outcome, instance.plain(plan.request)) << trial;
  }
}

TEST(Sieve, FindsAnItemOnEitherSideOfTheRealEdges) {
  for (const std::uint64_t edge : {1 << 15, 1 << 19, 1 << 20, 3 << 20}) {
    for (const std::uint64_t rank : {edge - 1, edge, edge + 1}) {
      Instance instance = Instance::worst(3, Levels(5'000'001));
      for (BitVector& set : instance.sets) set.set(rank);
      const Outcome outcome =
          instance.run(sieve_plan(instance, {}, Topology(rank % 2)), rank, {2}).outcome;
      EXPECT_EQ(outcome.first_rank, rank);
      EXPECT_EQ(outcome.count, 1U);
    }
  }
}

TEST(Sieve, WindowsDoubleAndEndOnLevels) {
  const Instance instance = Instance::worst(2, Levels(40, {0, 3, 5, 6, 14, 20, 30, 39}));
  Plan plan = sieve_plan(instance);
  plan.tuning.first_window = 4;
  EXPECT_THAT(windows_of(plan), ElementsAre(Range{0, 2}, Range{2, 4}, Range{4, 6}, Range{6, 8}));
}

TEST(Sieve, AMillionItemsCostUnderAMegabyte) {
  const Instance instance = Instance::worst(4, Levels(1 << 20));
  const dofsp::Run run = instance.run(sieve_plan(instance));
  EXPECT_EQ(run.outcome.first_rank, (1U << 20) - 1);
  EXPECT_LE(run.cost.rounds, 5U);
  EXPECT_LE(run.cost.bytes, 900'000U);
}

TEST(Sieve, AnEarlyOptimumCostsOneWindow) {
  Instance instance = Instance::worst(4, Levels(1 << 24));
  for (BitVector& set : instance.sets) set.set(5);
  EXPECT_LE(instance.run(sieve_plan(instance)).cost.bytes, 900'000U);
}

TEST(Sieve, OnAStarReplicasTalkToTheLeaderAloneAndNoChunkRepeats) {
  const Instance instance = Instance::worst(4, Levels(4096));
  Plan plan = sieve_plan(instance, {}, Topology::kStar);
  plan.tuning = {.first_window = 512, .chunk_bits = 256};
  std::set<Bytes> seen;
  const Tap tap = [&](NodeId from, NodeId to, const Message& message) {
    EXPECT_TRUE(from == kLeader || to == kLeader);
    if (to != kLeader || message.kind != Kind::kLane) return;
    EXPECT_TRUE(seen.insert(message.body).second);
  };
  for (const int seed : {1, 2}) EXPECT_EQ(instance.run(plan, seed, {1, tap}).outcome.count, 1U);
  EXPECT_EQ(seen.size(), 2U * 4 * 16);
}

// The second replica of a two-party job, which holds a share once its lane has come.
struct OpenerUnderTest {
  explicit OpenerUnderTest(Request request) : plan(sieve_plan(instance, request)) {
    node->receive(kLeader, {Kind::kLane, {0, 8}, 0, 0, "x"}, out);
  }
  std::string refusal(Message message, NodeId from = kLeader) {
    return error_of<ProtocolError>([&] { node->receive(from, std::move(message), out); });
  }

  Instance instance = Instance::worst(2, Levels(8, {0, 3, 6}));
  Plan plan;
  AllCoins coins = coins_from(plan, 1);
  std::unique_ptr<Node> node = make_node(plan, 2, {&instance.sets[1]}, *coins[2]);
  Recorder out;
};

TEST(Opener, SolveOpensOneLevelOnce) {
  OpenerUnderTest opener({});
  EXPECT_THAT(opener.refusal({Kind::kOpen, {0, 3}}), HasSubstr("only the one level"));
  EXPECT_THAT(opener.refusal({Kind::kTest, {1, 3}}), HasSubstr("out of order"));
  EXPECT_EQ(opener.refusal({Kind::kTest, {0, 3}}), "(no error)");
  EXPECT_THAT(opener.refusal({Kind::kOpen, {0, 8}}), HasSubstr("only the one level"));
  EXPECT_THAT(opener.refusal({Kind::kShuffle, {0, 8}}), HasSubstr("does not allow"));
  EXPECT_EQ(opener.refusal({Kind::kOpen, {3, 6}}), "(no error)");
  EXPECT_THAT(opener.refusal({Kind::kOpen, {6, 8}}), HasSubstr("one opening"));
}

TEST(Opener, CountOpensNothing) {
  OpenerUnderTest opener({Operation::kCount});
  EXPECT_THAT(opener.refusal({Kind::kOpen, {0, 8}}), HasSubstr("does not allow"));
  EXPECT_THAT(opener.refusal({Kind::kTest, {0, 3}}), HasSubstr("does not allow"));
  EXPECT_THAT(opener.refusal({Kind::kShuffle, {0, 8}}, 1), HasSubstr("may not send"));
  EXPECT_THAT(opener.refusal({Kind::kLane, {0, 8}, 0, 0, "x"}), HasSubstr("out of order"));
  EXPECT_THAT(opener.out.sent, IsEmpty());
}

}  // namespace
}  // namespace dofsp::test
