#include <mutex>
#include <set>

#include "protocol/pair/halves.h"
#include "protocol/trio/verified.h"
#include "random/seeded_coins.h"
#include "support/checks.h"
#include "support/polls.h"
#include "support/tampering.h"

namespace dofsp::test {
namespace {

Plan equals_plan(const Instance& instance, Scheme scheme, unsigned helpers = 0,
                 Request request = {}) {
  return make_plan(Layout(scheme, Topology::kRing, std::vector(instance.sets.size(), 2U), helpers),
                   instance.levels, request);
}

TEST(Equals, AWorstCaseStaysWithinItsBitsAnItem) {
  constexpr std::uint64_t kItems = 1 << 20;
  for (const auto& [scheme, parties, least, most] :
       {std::tuple{Scheme::kPair, 2, 33.0, 40.0}, {Scheme::kTrio, 4, 12.0, 13.0}}) {
    const Instance instance = Instance::worst(parties, Levels(kItems));
    std::uint64_t bytes = 0;
    const Tap tap = [&](NodeId, NodeId, const Message& message) {
      bytes += message.kind == Kind::kSubmission ? 0 : message.body.size();
    };
    EXPECT_EQ(instance.run(equals_plan(instance, scheme), 1, {2, tap}).outcome.first_rank,
              kItems - 1);
    EXPECT_GE(8.0 * bytes / kItems, least);
    EXPECT_LE(8.0 * bytes / kItems, most);
  }
}

TEST(Equals, CountEverySizeAndAFullCatalog) {
  for (const std::uint64_t items : {1, 2, 3, 4, 7, 8, 9, 26, 27, 28, 255, 256, 257, 100'001}) {
    const Instance full{Levels(items),
                        std::vector(3, BitVector(std::vector(ceil_div(items, 64), ~0UL), items))};
    EXPECT_EQ(full.run(equals_plan(full, Scheme::kTrio, 0, {Operation::kCount})).outcome.count,
              items);
  }
}

// More than one run of 256 proofs, so that they are checked before the window ends.
TEST(Equals, ALongWindowOfGatesIsProvedInBatches) {
  const Instance instance = Instance::worst(33, Levels(9 << 19));
  int checks = 0;
  const Tap tap = [&](NodeId from, NodeId, const Message& message) {
    checks += from == kLeader && message.kind == Kind::kCheck;
  };
  EXPECT_EQ(
      instance.run(equals_plan(instance, Scheme::kTrio, 0, {Operation::kIntersect}), 1, {2, tap})
          .outcome.count,
      1U);
  EXPECT_EQ(checks, 4);
}

TEST(Equals, AHelperGetsNoOpening) {
  const Instance instance = Instance::worst(2, Levels(40, {0, 20}));
  for (const Scheme scheme : {Scheme::kPair, Scheme::kTrio}) {
    for (const Request request :
         {Request{}, {Operation::kIntersect}, {Operation::kCount}, {Operation::kThreshold, 1}}) {
      const auto part = [](const Plan& plan, NodeId self, const Holdings& holdings, Coins& coins,
                           Peers& peers) {
        Conclusion conclusion = take_part(plan, self, holdings, coins, peers);
        EXPECT_EQ(conclusion.outcome.count, self == 2 ? 0U : 1U);
        return conclusion;
      };
      // It hears only hash keys and tests, which are whole blocks, and a threshold's verdict.
      std::size_t heard = 0;
      const Tap tap = [&](NodeId, NodeId to, const Message& message) {
        heard += to == 2 && message.kind == Kind::kShare && message.body.size() % 16 != 0;
      };
      static_cast<void>(
          instance.run(equals_plan(instance, scheme, 1, request), 1, {1, tap, {}, part}));
      EXPECT_EQ(heard, request.threshold);
    }
  }
}

// It would then see the tests of a later window, or a worse level opened.
TEST(Equals, APairsLeaderCannotClaimThatATestFoundNothing) {
  const Instance instance = Instance::worst(2, Levels(8));
  const auto part = [](const Plan& plan, NodeId self, const Holdings& holdings, Coins& coins,
                       Peers& honest) {
    Tampering peers(honest, [](NodeId, Message& message) {
      if (message.kind == Kind::kOutcomes) message.body.back() ^= 1;
      return message.kind != Kind::kShare;
    });
    return take_part(plan, self, holdings, coins, peers);
  };
  EXPECT_THAT(error_of<CaughtCheating>([&] {
                (void)instance.run(equals_plan(instance, Scheme::kPair), 1, {.part = part});
              }),
              HasSubstr("found nothing is false"));
}

// It cannot stop the opening, but the leader must not take it for a run that stayed below.
TEST(Equals, AHolderThatForgesTheCountOfAThresholdIsCaught) {
  const Instance instance = Instance::worst(2, Levels(100));
  const auto part = [](const Plan& plan, NodeId self, const Holdings& holdings, Coins& coins,
                       Peers& honest) {
    Tampering peers(honest, [first = true](NodeId, Message& message) mutable {
      if (message.kind == Kind::kShare && std::exchange(first, false)) message.body[0] ^= 64;
      return true;
    });
    return take_part(plan, self, holdings, coins, peers);
  };
  for (const unsigned helpers : {0, 1}) {
    const Plan plan = equals_plan(instance, Scheme::kPair, helpers, {Operation::kThreshold, 20});
    EXPECT_THAT(error_of<ProtocolError>([&] { (void)instance.run(plan, 1, {.part = part}); }),
                HasSubstr(helpers == 0 ? "contradict their count" : "contradicts the count"));
  }
}

TEST(Equals, EveryHashKeyIsFreshAndJoint) {
  const Instance instance = Instance::worst(3, Levels(8));
  for (const Scheme scheme : {Scheme::kPair, Scheme::kTrio}) {
    std::set<std::uint64_t> keys;
    std::mutex mutex;
    // In each run but the first, one node has other coins.
    const unsigned nodes = scheme == Scheme::kPair ? 2 : 3;
    for (NodeId changed = 0; changed <= nodes; ++changed) {
      const auto part = [&](const Plan& plan, NodeId self, const Holdings& holdings, Coins&,
                            Peers& peers) {
        SeededCoins coins(Hasher("coins").add(self).add(self == changed ? 1 : 0).finish(), {});
        const std::unique_ptr<Gates> gates =
            scheme == Scheme::kPair ? pair::make_gates(plan, self, holdings, coins, peers)
                                    : std::make_unique<trio::Verified>(
                                          plan, self, holdings, coins.stream(Purpose::kOwn), peers);
        const std::array drawn = {gates->hash_key().low, gates->hash_key().low};
        const std::lock_guard lock(mutex);
        keys.insert(drawn.begin(), drawn.end());
        return Conclusion();
      };
      static_cast<void>(instance.run(equals_plan(instance, scheme), 1, {.part = part}));
    }
    EXPECT_EQ(keys.size(), 2 * (nodes + 1));
  }
}

}  // namespace
}  // namespace dofsp::test
